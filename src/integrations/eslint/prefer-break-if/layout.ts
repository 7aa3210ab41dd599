// Where the parts of a statement stand in the text, and how they are indented anew.
import type { IfStatement } from "@babel/types";
import type { Span, TextEdit } from "../../../text/index.ts";
import { isInside, isLiteralText, spanOf, spansWhere, type Node, type SourceText } from "../../../text/tree.ts";

/** The end of a statement, with the comments that end its line. */
export function tailOf(source: SourceText, statement: Node): number {
  const { end } = source.visibleSpanOf(statement);
  return source.lineTail(end) ?? end;
}

/** What stands between the parentheses. */
export function headOf(source: SourceText, guard: IfStatement): Span {
  return {
    start: source.codeAfter(spanOf(guard).start + "if".length) + 1,
    end: source.codeBefore(spanOf(guard.consequent).start) - 1,
  };
}

export const insertion = (offset: number, text: string): TextEdit => ({ start: offset, end: offset, text });

export const inOrder = (edits: TextEdit[]): TextEdit[] => edits.sort((a, b) => a.start - b.start || a.end - b.end);

/** The edits within `span`, and more that indent each further line by `to` in place of `from`, except in literals. */
export function withIndents(
  source: SourceText,
  span: Span,
  edits: TextEdit[],
  nodes: Node[],
  from: string,
  to: string,
): TextEdit[] {
  const own = inOrder(edits.filter(({ start, end }) => span.start <= start && end <= span.end));
  const replaced = own.filter(({ start, end }) => start < end);
  const literals = nodes.flatMap((node) => spansWhere(node, isLiteralText));
  const indents = [...source.slice(span).matchAll(/[\n\r](?![ \t]*[\n\r])/g)]
    .map(({ index }) => span.start + index + 1)
    .filter((start) => !isInside(replaced, start - 1) && !isInside(literals, start - 1))
    .filter((start) => start + from.length <= span.end && source.text.startsWith(from, start))
    .map((start) => ({ start, end: start + from.length, text: to }));
  return inOrder([...indents, ...own]);
}
