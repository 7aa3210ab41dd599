// Typed rules have TypeScript read the linted file's imports from disk, past any processor, and typescript-eslint has
// no hook for that. So the TypeScript in this process is made to read the same lowered text that ESLint is given.
import { createRequire } from "node:module";
import { SCRIPT_FILE } from "../../text/dialect.ts";
import { lintedFile } from "./linted-file.ts";

interface System {
  readFile: (path: string, encoding?: string) => string | undefined;
}

const patched = new WeakSet<System>();

/** Loads nothing: without typescript-eslint there is no TypeScript to find. */
export function lowerImportedFiles(): void {
  const { cache } = createRequire(import.meta.url);
  for (const path of Object.keys(cache).filter((key) => /[\\/]lib[\\/]typescript\.js$/.test(key))) {
    const system = (cache[path]!.exports as { sys?: System }).sys;
    if (!system || patched.has(system)) continue;
    patched.add(system);

    const { readFile } = system;
    system.readFile = (filename, encoding) => {
      const source = readFile(filename, encoding);
      const file = source !== undefined && SCRIPT_FILE.test(filename) ? lintedFile(source, filename) : undefined;
      return file && "lowered" in file ? file.lowered.code : source;
    };
  }
}
