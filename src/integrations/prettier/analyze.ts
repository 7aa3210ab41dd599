import { furthestError, isLocatedError, type LocatedError } from "../../text/index.ts";
import { analyzeFile, type AnalyzedFile } from "../../text/tree.ts";

/**
 * Analyzes `text` in the first dialect of `extensions` that finds a form. The dialects come from Prettier's parser,
 * since embedded code has no file name of its own. Returns `undefined` for a plain file. For broken text, it throws
 * the error of the dialect that read furthest.
 */
export function analyzeAs(text: string, extensions: string[]): AnalyzedFile | undefined {
  const errors: LocatedError[] = [];
  for (const extension of extensions) {
    try {
      // Code with a missing checkpoint or a shadowed name can still be formatted.
      const analyzed = analyzeFile(text, extension, "tolerateSemanticErrors");
      if (analyzed) return analyzed;
    } catch (error) {
      if (!isLocatedError(error)) throw error;
      errors.push(error);
    }
  }
  const furthest = furthestError(errors);
  if (furthest) throw toPrettierError(furthest);
  return undefined;
}

/** Prettier counts columns from 1, both in `loc.start` and in the `(line:column)` that ends the message. */
function toPrettierError(error: LocatedError): SyntaxError {
  const { line } = error.loc;
  const column = error.loc.column + 1;
  const message = error.message.replace(/\d+:\d+\)$/, `${line}:${column})`);
  return Object.assign(new SyntaxError(message), { loc: { start: { line, column } }, cause: error });
}

/** Like `analyzeAs`, but returns `undefined` for broken text too. */
export function tryAnalyzeAs(text: string, extensions: string[]): AnalyzedFile | undefined {
  try {
    return analyzeAs(text, extensions);
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}
