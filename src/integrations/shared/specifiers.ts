// Finds what a file imports without parsing it. A match in a string or a comment at worst adds a specifier.
import { dirname, resolve } from "node:path";

/** Captures the `./a` of `from "./a"`, `require("./a")` or `import("./a")`, also after a comment. */
const SPECIFIER = /\b(?:from|import|require)\s*(?:\(\s*)?(?:\/\*[^*]*\*\/\s*)*["'`]([^"'`\n]+)["'`]/g;
/** Captures the `a.ts` of `/// <reference path="a.ts" />`. */
const REFERENCE_PATH = /^\/\/\/\s*<reference\s+path=["']([^"'\n]+)["']/gm;
const COMMENT_LINE = /^[ \t]*\/\/.*/gm;

/** Returns what the file at `path` imports, and the absolute paths of what it references. */
export function specifiersIn(source: string, path: string): string[] {
  const code = source.replace(COMMENT_LINE, "");
  const imported = Array.from(code.matchAll(SPECIFIER), ([, specifier]) => specifier!);
  const referenced = Array.from(source.matchAll(REFERENCE_PATH), ([, name]) => resolve(dirname(path), name!));
  return [...imported, ...referenced];
}
