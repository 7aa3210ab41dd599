// Where the parts of a statement stand in the text, and how they are indented anew.
import type { IfStatement } from "@babel/types";
import type { Span, TextEdit } from "../../../text/index.ts";
import { isInside, isLiteralText, spanOf, spansWhere, type Node, type SourceText } from "../../../text/tree.ts";

/** The end of a statement, with the comments that end its line. */
export function endWithTrailingComments(source: SourceText, statement: Node): number {
  const { end } = source.visibleSpanOf(statement);
  return source.afterTrailingComments(end) ?? end;
}

/** The span between the parentheses of the `if`, including any comments and blanks around the test. */
export function guardTestSpan(source: SourceText, guard: IfStatement): Span {
  return {
    start: source.codeAfter(spanOf(guard).start + "if".length) + 1,
    end: source.codeBefore(spanOf(guard.consequent).start) - 1,
  };
}

/** Sorts in place, by offset. An insertion goes before a replacement that starts at the same offset. */
export const sortTextEdits = (edits: TextEdit[]): TextEdit[] =>
  edits.sort((a, b) => a.start - b.start || a.end - b.end);

/** A line break that is not followed by a blank line. */
const BREAK_BEFORE_CODE = /[\n\r](?![ \t]*[\n\r])/g;

/**
 * Returns those of `edits` that lie in `span`, plus edits that change the indentation `from` to `to` on each line of
 * the span but the first. Lines inside the string and template literals of `nodes` are left alone.
 */
export function withIndents(
  source: SourceText,
  span: Span,
  edits: TextEdit[],
  nodes: Node[],
  from: string,
  to: string,
): TextEdit[] {
  const editsInSpan = sortTextEdits(edits.filter(({ start, end }) => span.start <= start && end <= span.end));
  const replaced = editsInSpan.filter(({ start, end }) => start < end);
  const literals = nodes.flatMap((node) => spansWhere(node, isLiteralText));
  const indentEdits: TextEdit[] = [];
  for (const { index } of source.slice(span).matchAll(BREAK_BEFORE_CODE)) {
    const lineBreak = span.start + index;
    if (isInside(replaced, lineBreak) || isInside(literals, lineBreak)) continue;
    const start = lineBreak + 1;
    const end = start + from.length;
    if (end <= span.end && source.text.startsWith(from, start)) indentEdits.push({ start, end, text: to });
  }
  return sortTextEdits([...indentEdits, ...editsInSpan]);
}
