import type { ParserOptions } from "@babel/parser";
import { isPlacedError, type PlacedError } from "../../syntax/errors.ts";
import { parse } from "../../syntax/parse.ts";
import { dialectsOf } from "./dialect.ts";
import { SourceText } from "./source-text.ts";

/**
 * Parses a file without the syntax, for a tool that would edit it. Gives nothing if our parser cannot read it, and adds
 * the reasons to `failures`.
 */
export function readPlain(
  text: string,
  filename: string,
  failures: PlacedError[] = [],
  overrides: ParserOptions = {},
): SourceText | undefined {
  for (const options of dialectsOf(filename, text)) {
    try {
      const file = parse(text, { ...options, ...overrides }, 7);
      const errors = file.errors as PlacedError[];
      if (errors.every(({ reasonCode }) => reasonCode === "UnsupportedParameterDecorator")) {
        return new SourceText(text, file);
      }
    } catch (error) {
      if (isPlacedError(error)) failures.push(error);
      else if (!(error instanceof RangeError)) throw error;
    }
  }
  return undefined;
}
