// Questions about the errors that `analyzeFile` has collected instead of throwing them.
import { isOurError, isLocatedError, type LocatedError } from "../../syntax/errors.ts";
import type { AnalyzedFile } from "./analyze-file.ts";
import { spansWhere } from "./source-text.ts";

/** Matches the reason codes of grammar errors, such as `MissingBlock`. A misplaced `try.result` parses well. */
const GRAMMAR_ERROR_CODE =
  /^(Missing|Misplaced(?!Result)|Unclosed|Unexpected|TryBeforeBrace|NoCatchOrFinally|LimitExceeded)/;

/** The errors that we must report, because no tool would find them in the lowered text. */
export function errorsToReportOf({ source }: AnalyzedFile): LocatedError[] {
  return source.file.errors.filter(
    (error): error is LocatedError => isOurError(error) || isMarkedDeclarationError(error, source.text),
  );
}

/** How broken the text is: all errors, even plain syntax errors, plus each skipped span and any unclosed block. */
export function errorCountOf({ source, recovery }: AnalyzedFile): number {
  const skipped = recovery ? spansWhere(source.file.program, ({ type }) => type === "SkippedCode") : [];
  const unclosedCount = recovery?.sawUnclosed ? 1 : 0;
  return source.file.errors.length + skipped.length + unclosedCount;
}

/** Whether recovery has to skip or guess part of the file after this error. */
export const causesGuessing = ({ reasonCode }: LocatedError): boolean => GRAMMAR_ERROR_CODE.test(reasonCode);

/** `if (a) try const b = 1;` is an error of Babel's. No other tool would report it, since lowering adds braces. */
function isMarkedDeclarationError(error: SyntaxError, source: string): boolean {
  return (
    isLocatedError(error) &&
    error.reasonCode === "UnexpectedLexicalDeclaration" &&
    source.slice(0, error.pos).trimEnd().endsWith("try")
  );
}
