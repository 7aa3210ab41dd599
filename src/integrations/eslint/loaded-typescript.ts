import { createRequire } from "node:module";
import type TypeScript from "typescript";

/** The copies of TypeScript in this process. It loads nothing: without typescript-eslint there is none to find. */
export function loadedTypeScripts(): (typeof TypeScript)[] {
  const { cache } = createRequire(import.meta.url);
  return Object.keys(cache)
    .filter((path) => /[\\/]lib[\\/]typescript\.js$/.test(path))
    .map((path) => cache[path]!.exports as typeof TypeScript)
    .filter(({ sys }) => sys);
}
