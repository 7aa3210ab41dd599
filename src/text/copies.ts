import type { Expression } from "@babel/types";
import { hasLineBreak } from "../syntax/lines.ts";
import { spanOf, withoutParentheses, type Node, type Span } from "../syntax/nodes.ts";
import { isForTools, type Context } from "./context.ts";
import { copy, type Piece } from "./edits.ts";
import { isInside, isLiteralText, spansWhere } from "./source-text.ts";

/** Line breaks in these may end a statement or a member. */
function needsLineBreaks({ type }: Node): boolean {
  return /^(BlockStatement|ClassBody|TSTypeLiteral|TSMappedType|JSXText)$/.test(type);
}

function needsSpace(neighbours: string): boolean {
  return !/^([([].|.[)\],\n\r]|\D\.)$/s.test(neighbours);
}

/**
 * The text of `node`, or of the part of it in `span`, for another place. For tools it is exact. Otherwise it loses its
 * comments, which stay with the original, and comes on one line where that cannot change its meaning.
 */
export function copyOf(context: Context, node: Node, copies: number, span: Span = spanOf(node)): Piece[] {
  const { source } = context;
  if (isForTools(context) || !/[\n\r\u2028\u2029]|\/[/*]|<!--/.test(source.slice(span))) return [copy(span, copies)];

  const literals = spansWhere(node, isLiteralText);
  const bodies = spansWhere(node, needsLineBreaks);
  const gaps: Span[] = source.commentsIn(span.start, span.end);
  for (const { 0: lineBreak, index } of source.slice(span).matchAll(/[\n\r\u2028\u2029]+/g)) {
    const start = span.start + index;
    if (!isInside(literals, start) && !isInside(bodies, start)) gaps.push({ start, end: start + lineBreak.length });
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

export function copyOfTest(context: Context, test: Expression, copies: number): Piece[] {
  return copyOf(context, withoutParentheses(test), copies);
}

/** Whether the expression can take `!` before it or `[…]` after it as it is. */
export function bindsTightly({ type }: Node): boolean {
  return /^(Identifier|ThisExpression|(Member|Call|Array|Parenthesized)Expression|StringLiteral)$/.test(type);
}
