// The errors that a tolerant reading has collected.
import { isOurs, isPlacedError, type PlacedError } from "../../syntax/errors.ts";
import type { Reading } from "./analyze-file.ts";
import { spansWhere } from "./source-text.ts";

const GRAMMAR_PROBLEM =
  /^(Missing|Misplaced(?!Result)|Unclosed|Unexpected|TryBeforeBrace|NoCatchOrFinally|LimitExceeded)/;

/** Those that no other tool would report. */
export function ownErrorsOf({ source }: Reading): PlacedError[] {
  return source.file.errors.filter(
    (error): error is PlacedError => isOurs(error) || isMarkedDeclaration(error, source.text),
  );
}

/** How broken the text is, counting plain syntax errors too. */
export function errorCountOf({ source, recovery }: Reading): number {
  const skipped = recovery ? spansWhere(source.file.program, ({ type }) => type === "SkippedCode") : [];
  return source.file.errors.length + skipped.length + Number(recovery?.sawUnclosed ?? false);
}

/** Whether part of the file was skipped or guessed after this error. */
export const leavesAGuess = ({ reasonCode }: PlacedError): boolean => GRAMMAR_PROBLEM.test(reasonCode);

/** `if (a) try const b = 1;` is an error of Babel's. No other tool would report it, since lowering adds braces. */
function isMarkedDeclaration(error: SyntaxError, source: string): boolean {
  return (
    isPlacedError(error) &&
    error.reasonCode === "UnexpectedLexicalDeclaration" &&
    source.slice(0, error.pos).trimEnd().endsWith("try")
  );
}
