import { wasSearched } from "../../analysis/scope/bindings.ts";
import type { AnalyzedFile } from "./analyze-file.ts";
import type { SourceText } from "./source-text.ts";

/**
 * The line starts at which a file can be cut into pieces that are lowered alone as they are together. Gives nothing if
 * a form depends on what other statements declare, or if something is left open.
 */
export function cutOffsetsOf({ source, recovery }: AnalyzedFile): number[] | undefined {
  const { program } = source.file;
  if (recovery?.sawUnclosed || recovery?.sawEndlessToken || wasSearched(program)) return undefined;
  return program.body.map((statement) => nextLineStart(source, statement.end!)).filter((cut) => cut !== undefined);
}

/** The start of the next line, if only comments and blanks follow `offset` on its line. */
function nextLineStart(source: SourceText, offset: number): number | undefined {
  const commentsEnd = source.afterTrailingComments(offset);
  if (commentsEnd === undefined) return undefined;
  const lineEnd = source.afterBlanks(commentsEnd);
  const lineBreak = /^\r?\n/.exec(source.text.slice(lineEnd, lineEnd + 2));
  return lineBreak ? lineEnd + lineBreak[0].length : undefined;
}
