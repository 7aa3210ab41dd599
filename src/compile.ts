import { lower, sourceUrlOf, unchanged, withCodeFrame } from "./text/index.ts";

export interface CompileOptions {
  /** Its ending picks the dialect. It also names the source in errors and in the map. Default: `input.js`. */
  filename?: string;
}

export interface CompileResult {
  code: string;
  // This type is written out, so that the published declarations need not import the core's types.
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
  // A URL starts like `https://`. The scheme must have two characters or more, since `C://` is a Windows path.
  const isUrl = /^[a-z][a-z\d+.-]+:\/\//i.test(filename);
  const url = isUrl ? filename : sourceUrlOf(filename.replaceAll("\\", "/"));
  return { code: lowered.code, map: lowered.sourceMap(url, "final") };
}
