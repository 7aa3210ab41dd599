// Typed rules have TypeScript read the linted file's imports from disk, past any processor, and typescript-eslint has
// no hook for that. So the TypeScript in this process is made to read the same lowered text that ESLint is given.
import { loadedTypeScripts } from "../../hosts/typescript.ts";
import { SCRIPT_FILE } from "../../text/index.ts";
import { lintedFile } from "./linted-file.ts";

interface System {
  readFile: (path: string, encoding?: string) => string | undefined;
}

const patched = new WeakSet<System>();

export function lowerImportedFiles(): void {
  for (const system of loadedTypeScripts().map(({ sys }): System => sys)) {
    if (patched.has(system)) continue;
    patched.add(system);

    const { readFile } = system;
    system.readFile = (filename, encoding) => {
      const source = readFile(filename, encoding);
      const file = source !== undefined && SCRIPT_FILE.test(filename) ? lintedFile(source, filename) : undefined;
      return file && "lowered" in file ? file.lowered.code : source;
    };
  }
}
