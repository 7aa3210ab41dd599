import { lower, sourceUrlOf, unchanged, withCodeFrame } from "./text/index.ts";

export interface CompileOptions {
  /** Its ending picks the dialect. It also names the source in errors and in the map. Default: `input.js`. */
  filename?: string;
}

export interface CompileResult {
  code: string;
  // Spelt out, so that the published declarations need none of the core's.
  map: { version: 3; sources: string[]; sourcesContent: string[]; names: string[]; mappings: string };
}

/**
 * Rewrites the new syntax and nothing else: types, JSX, comments and layout stay.
 *
 * @throws {SyntaxError} with `reasonCode` and `loc`.
 */
export function compile(source: string, { filename = "input.js" }: CompileOptions = {}): CompileResult {
  if (typeof source !== "string") throw new TypeError(`compile() takes the source as a string, not ${typeof source}.`);
  const lowered = withCodeFrame(source, filename, () => lower(source, filename, "run")) ?? unchanged(source);
  const isUrl = /^[a-z][a-z\d+.-]+:\/\//i.test(filename);
  const url = isUrl ? filename : sourceUrlOf(filename.replaceAll("\\", "/"));
  return { code: lowered.code, map: lowered.sourceMap(url, "final") };
}
