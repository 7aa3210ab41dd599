import type { ParserOptions } from "@babel/parser";
import { isLocatedError, type LocatedError } from "../../syntax/errors.ts";
import { parse } from "../../syntax/parse.ts";
import { dialectsOf, isParameterDecoratorError, PARSER_MAJOR } from "./dialect.ts";
import { SourceText } from "./source-text.ts";

/**
 * Parses a file without analyzing it, to edit or verify plain code. Forms are not refused: they appear as our nodes.
 * Returns `undefined` if our parser cannot read the file in any dialect. The syntax errors that the parser throws on
 * the way are pushed to `failures`.
 */
export function readPlain(
  text: string,
  filename: string,
  failures: LocatedError[] = [],
  overrides: ParserOptions = {},
): SourceText | undefined {
  for (const options of dialectsOf(filename, text)) {
    try {
      const file = parse(text, { ...options, ...overrides }, PARSER_MAJOR);
      if (file.errors.every(isParameterDecoratorError)) return new SourceText(text, file);
    } catch (error) {
      // A `RangeError` is a stack overflow in deeply nested code. It only means that the file is unreadable.
      if (isLocatedError(error)) failures.push(error);
      else if (!(error instanceof RangeError)) throw error;
    }
  }
  return undefined;
}
