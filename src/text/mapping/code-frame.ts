import { codeFrameColumns } from "#code-frame";
import { isPlacedError, type PlacedError } from "../../syntax/errors.ts";
import { withoutBom } from "../../syntax/lines.ts";

export function codeFrameOf({ loc }: PlacedError, source: string): string {
  return codeFrameColumns(withoutBom(source), { start: { line: loc.line, column: loc.column + 1 } });
}

export function lineOf({ loc, pos }: PlacedError, source: string): string {
  return /^.*/.exec(source.slice(pos - loc.column))![0];
}

/** Gives a syntax error from `action` the file name and the code frame that Babel would give it. */
export function withCodeFrame<T>(source: string, filename: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!isPlacedError(error)) throw error;
    // V8 writes the message into the stack when that is first read, so it is read before the change.
    const { stack } = error;
    error.message = `${filename}: ${error.message}\n\n${codeFrameOf(error, source)}`;
    error.code = "BABEL_PARSE_ERROR";
    error.stack = stack?.replace(/^.*/, () => `SyntaxError: ${error.message}`);
    throw error;
  }
}
