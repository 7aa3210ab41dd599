import { withCodeFrame } from "./text/code-frame.ts";
import { lowerSource } from "./text/lower.ts";
import { sourceMapOf, unchanged, type SourceMap } from "./text/source-map.ts";

export interface CompileOptions {
  /** Its ending picks the dialect. It also names the source in errors and in the map. Default: `input.js`. */
  filename?: string;
}

export interface CompileResult {
  code: string;
  map: SourceMap;
}

/**
 * Rewrites the new syntax and nothing else: types, JSX, comments and layout stay.
 *
 * @throws {SyntaxError} with `reasonCode` and `loc`.
 */
export function compile(source: string, { filename = "input.js" }: CompileOptions = {}): CompileResult {
  if (typeof source !== "string") throw new TypeError(`compile() takes the source as a string, not ${typeof source}.`);
  const lowered = withCodeFrame(source, filename, () => lowerSource(source, filename, "run")) ?? unchanged(source);
  return { code: lowered.code, map: sourceMapOf(lowered, source, filename) };
}
