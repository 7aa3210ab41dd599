import { hasLineBreak } from "../../syntax/lines.ts";
import { nodePredicate, spanOf, type Node, type Span } from "../../syntax/nodes.ts";
import { isInside, isLiteralText, spansWhere, type SourceText } from "../reading/source-text.ts";
import { copy, type Piece } from "./edits.ts";

/** A line break inside these nodes may end a statement or a member, or be part of JSX text. */
const needsLineBreaks = nodePredicate("BlockStatement", "ClassBody", "TSTypeLiteral", "TSMappedType", "JSXText");

/** Matches a line break, or the start of a comment: `//`, `/*` or `<!--`. */
const LINE_BREAK_OR_COMMENT = /[\n\r\u2028\u2029]|\/[/*]|<!--/;

/**
 * Matches two characters that read well with no space between them: anything after `(` or `[`, anything before `)`,
 * `]`, `,` or a line break, and a `.` that does not follow a digit.
 */
const TIGHT_PAIR = /^([([].|.[)\],\n\r]|\D\.)$/s;

/**
 * Copies an expression onto one line, except where a line break has a meaning. So a copy of a wrapped condition
 * usually adds no lines.
 *
 * @param copies See `Copy`.
 * @param nodeSpan The part of `node` to copy.
 * @param keptComments The only comments to copy, in order. They are matched by identity, so they must be the objects
 *   that `source` returned. The first may stand just before the expression.
 */
export function oneLineCopy(
  source: SourceText,
  node: Node,
  copies: number,
  nodeSpan = spanOf(node),
  keptComments: Span[] = [],
): Piece[] {
  const span = { start: Math.min(nodeSpan.start, keptComments[0]?.start ?? Infinity), end: nodeSpan.end };
  if (!LINE_BREAK_OR_COMMENT.test(source.slice(span))) return [copy(span, copies)];

  const bodies = spansWhere(node, needsLineBreaks);
  const gaps = [
    ...source.commentsIn(span.start, span.end).filter((comment) => !keptComments.includes(comment)),
    ...lineBreaksOutside(source, span, [spansWhere(node, isLiteralText), bodies, keptComments]),
  ];
  gaps.sort((a, b) => a.start - b.start);

  // Copy the text between the gaps. A gap and the white space around it shrink to one separator, or to none.
  const pieces: Piece[] = [];
  let offset = span.start;
  for (const gap of gaps) {
    if (gap.end <= offset) continue;
    const textEnd = Math.max(offset, source.beforeBlanks(gap.start));
    if (textEnd > offset) pieces.push(copy({ start: offset, end: textEnd }, copies));

    const isInBody = isInside(bodies, gap.start);
    offset = isInBody ? gap.end : Math.min(span.end, source.afterSpace(gap.end));
    const neighbours = source.text.charAt(textEnd - 1) + source.text.charAt(offset);
    // A comment that spans lines counts as a line break, and so may end a statement.
    if (isInBody && hasLineBreak(source.slice(gap))) pieces.push(source.lineBreak);
    else if (pieces.at(-1) !== " " && !TIGHT_PAIR.test(neighbours)) pieces.push(" ");
  }
  return [...pieces, copy({ start: offset, end: span.end }, copies)];
}

/**
 * The runs of line breaks in `span` that start in none of the `protectedSpans`. `isInside` does a binary search, so
 * each list must be in order and free of overlaps. The lists are separate since one's spans may hold another's.
 */
function lineBreaksOutside(source: SourceText, span: Span, protectedSpans: Span[][]): Span[] {
  const lineBreaks: Span[] = [];
  for (const match of source.slice(span).matchAll(/[\n\r\u2028\u2029]+/g)) {
    const start = span.start + match.index;
    const isProtected = protectedSpans.some((spans) => isInside(spans, start));
    if (!isProtected) lineBreaks.push({ start, end: start + match[0].length });
  }
  return lineBreaks;
}
