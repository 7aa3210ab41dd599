// The hooks for `import`. They serve both `module.registerHooks` and, before Node 22.15, `module.register`.
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { loadFile, typeScriptTwin } from "./load-file.ts";

interface LoadResult {
  format: string;
  source: string | undefined;
  shortCircuit: true;
}

export function resolve<T>(specifier: string, context: { parentURL?: string }, next: (specifier: string) => T): T {
  const { parentURL } = context;
  const twin = parentURL?.startsWith("file:") && typeScriptTwin(specifier);
  const useTwin = twin && !existsSync(new URL(specifier, parentURL)) && existsSync(new URL(twin, parentURL));
  return next(useTwin ? twin : specifier);
}

export function load<T>(url: string, _context: unknown, next: (url: string) => T): T | LoadResult {
  const loaded = url.startsWith("file:") ? loadFile(fileURLToPath(url)) : undefined;
  if (!loaded) return next(url);
  // Without a source, Node hands CommonJS to the real `require`, and so to our hook there.
  return { format: loaded.format, source: loaded.format === "module" ? loaded.code : undefined, shortCircuit: true };
}
