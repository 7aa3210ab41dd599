// Shows a syntax error together with the source around it.
import { codeFrameColumns } from "#code-frame";
import { isLocatedError, type LocatedError } from "../../syntax/errors.ts";
import { withoutBom } from "../../syntax/lines.ts";

/** The lines around the error, with a caret under its column. */
export function codeFrameOf({ loc }: LocatedError, source: string): string {
  return codeFrameColumns(withoutBom(source), { start: { line: loc.line, column: loc.column + 1 } });
}

/** The text of the line that has the error. */
export function errorLineOf({ loc, pos }: LocatedError, source: string): string {
  return /^.*/.exec(source.slice(pos - loc.column))![0];
}

/** Runs `action`. If it throws a syntax error, adds the file name and a code frame to the message, as Babel does. */
export function withCodeFrame<T>(source: string, filename: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!isLocatedError(error)) throw error;
    // V8 writes the message into `stack` when `stack` is first read, so read it before the message changes.
    const { stack } = error;
    error.message = `${filename}: ${error.message}\n\n${codeFrameOf(error, source)}`;
    error.code = "BABEL_PARSE_ERROR";
    error.stack = stack?.replace(/^.*/, () => `SyntaxError: ${error.message}`);
    throw error;
  }
}
