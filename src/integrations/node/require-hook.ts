// Node 20 has no public hook for `require`, so this uses the same entry points as every other loader.
import Module from "node:module";
import { loadFile, typeScriptTwin } from "./load-file.ts";

interface Compilable {
  _compile(code: string, path: string, format: string): void;
}

type Handler = (module: Compilable, path: string) => void;

interface Loader {
  _extensions: Record<string, Handler>;
  _resolveFilename: (this: unknown, request: string, ...rest: unknown[]) => string;
}

export function hookRequire(): void {
  const loader = Module as unknown as Loader;
  const loadNatively = loader._extensions[".js"]!;
  // `.cjs` and `.mjs` go to the handler of `.js`.
  for (const ending of [".js", ".jsx", ".ts", ".tsx", ".cts", ".mts"]) {
    loader._extensions[ending] = (module, path) => {
      const loaded = loadFile(path);
      if (loaded) module._compile(loaded.code, path, loaded.format);
      else loadNatively(module, path);
    };
  }

  const resolveNatively = loader._resolveFilename;
  loader._resolveFilename = function (request, ...rest) {
    try {
      return resolveNatively.call(this, request, ...rest);
    } catch (error) {
      try {
        return resolveNatively.call(this, typeScriptTwin(request) ?? request, ...rest);
      } catch {
        throw error;
      }
    }
  };
}
