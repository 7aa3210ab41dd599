import { wasSearched } from "../../analysis/scope/bindings.ts";
import type { AnalyzedFile } from "./analyze-file.ts";
import type { SourceText } from "./source-text.ts";

/**
 * The offsets at which a file can be cut, so that lowering each chunk alone gives the same text as lowering the whole.
 * They are the starts of the lines after top-level statements. relower.ts uses them to lower only what has changed.
 *
 * Returns `undefined` if something is left open, such as a block or a comment. It does so too if the analysis has
 * looked up a name in the top-level scope, since a form then depends on what other statements declare.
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
