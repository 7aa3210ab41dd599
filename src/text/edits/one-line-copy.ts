import { hasLineBreak } from "../../syntax/lines.ts";
import { spanOf, type Node, type Span } from "../../syntax/nodes.ts";
import { isInside, isLiteralText, spansWhere, type SourceText } from "../reading/source-text.ts";
import { copy, type Piece } from "./edits.ts";

/** Line breaks in these may end a statement or a member. */
function needsLineBreaks({ type }: Node): boolean {
  return /^(BlockStatement|ClassBody|TSTypeLiteral|TSMappedType|JSXText)$/.test(type);
}

function needsSpace(neighbours: string): boolean {
  return !/^([([].|.[)\],\n\r]|\D\.)$/s.test(neighbours);
}

/**
 * Copies an expression onto one line, except where a line break has a meaning. Comments stay with the original, apart
 * from those in `kept`. The first of these may stand just before the expression.
 */
export function oneLineCopy(
  source: SourceText,
  node: Node,
  copies: number,
  own = spanOf(node),
  kept: Span[] = [],
): Piece[] {
  const span = { start: Math.min(own.start, kept[0]?.start ?? Infinity), end: own.end };
  if (!/[\n\r\u2028\u2029]|\/[/*]|<!--/.test(source.slice(span))) return [copy(span, copies)];

  const literals = spansWhere(node, isLiteralText);
  const bodies = spansWhere(node, needsLineBreaks);
  const gaps: Span[] = source.commentsIn(span.start, span.end).filter((comment) => !kept.includes(comment));
  for (const { 0: lineBreak, index } of source.slice(span).matchAll(/[\n\r\u2028\u2029]+/g)) {
    const start = span.start + index;
    if (!isInside(literals, start) && !isInside(bodies, start) && !isInside(kept, start))
      gaps.push({ start, end: start + lineBreak.length });
  }

  const pieces: Piece[] = [];
  let position = span.start;
  for (const gap of gaps.sort((a, b) => a.start - b.start)) {
    if (gap.end <= position) continue;
    const inBody = isInside(bodies, gap.start);
    const end = Math.max(position, source.beforeBlanks(gap.start));
    if (end > position) pieces.push(copy({ start: position, end }, copies));
    position = inBody ? gap.end : Math.min(span.end, source.afterSpace(gap.end));
    if (inBody && hasLineBreak(source.slice(gap))) pieces.push(source.lineBreak);
    else if (pieces.at(-1) !== " " && needsSpace(source.text.charAt(end - 1) + source.text.charAt(position)))
      pieces.push(" ");
  }
  return [...pieces, copy({ start: position, end: span.end }, copies)];
}
