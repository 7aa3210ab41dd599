// Where the parts of a statement stand in the text, and how they are indented anew.
import type { IfStatement } from "@babel/types";
import { applied, type Span, type TextEdit } from "../../../text/index.ts";
import { isInside, isLiteralText, spanOf, spansWhere, type Node, type SourceText } from "../../../text/tree.ts";

function codeAfter(source: SourceText, offset: number): number {
  const next = source.afterSpace(offset);
  const [comment] = source.commentsIn(next, next + 1);
  return comment ? codeAfter(source, comment.end) : next;
}

const isLeadingSemicolon = (source: SourceText, offset: number): boolean =>
  source.text[offset] === ";" && source.startsLine(offset) && !source.atLineEnd(offset + 1);

/** In code without semicolons, the one of `;[a] = b` ends the statement before. To the eye it starts this one. */
export function visibleSpanOf(source: SourceText, statement: Node): Span {
  const { start, end } = spanOf(statement);
  if (statement.type === "EmptyStatement") return { start, end };
  const before = source.beforeBlanks(start) - 1;
  return {
    start: isLeadingSemicolon(source, before) ? before : start,
    end: isLeadingSemicolon(source, end - 1) ? source.codeBefore(end - 1) : end,
  };
}

/** The end of a statement, with the comments that end its line. */
export function tailOf(source: SourceText, statement: Node): number {
  const { end } = visibleSpanOf(source, statement);
  return source.lineTail(end) ?? end;
}

/** What stands between the parentheses. */
export function headOf(source: SourceText, guard: IfStatement): Span {
  return {
    start: codeAfter(source, spanOf(guard).start + "if".length) + 1,
    end: source.codeBefore(spanOf(guard.consequent).start) - 1,
  };
}

/** The text of `span`, edited, and with `indent` before each further line that is not part of a literal in `nodes`. */
export function rewritten(source: SourceText, span: Span, edits: TextEdit[], indent = "", nodes: Node[] = []): string {
  const own = edits
    .filter(({ start, end }) => span.start <= start && end <= span.end)
    .sort((a, b) => a.start - b.start);
  const [replaced, literals] = [
    own.filter(({ start, end }) => start < end),
    nodes.flatMap((node) => spansWhere(node, isLiteralText)),
  ];
  const indents = [...source.slice(span).matchAll(/[\n\r](?![ \t]*[\n\r])/g)]
    .map(({ index }) => span.start + index)
    .filter((lineBreak) => !isInside(replaced, lineBreak) && !isInside(literals, lineBreak))
    .map((lineBreak) => ({ start: lineBreak + 1, end: lineBreak + 1, text: indent }));
  return applied(
    source.text,
    [...indents, ...own].sort((a, b) => a.start - b.start),
    span,
  );
}
