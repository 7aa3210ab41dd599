// A directive is a comment that silences a tool for one line. One that is meant for a condition must go where the
// condition's copies go. In the `types` style:
//
//   // @ts-ignore
//   break if job.stop {
//     try load();
//   }
//
// becomes
//
//   // @ts-ignore
//   _breakIf: {
//      load();
//     // @ts-ignore
//     if (job.stop) break _breakIf;
//   }
import { hasLineBreak } from "../../syntax/lines.ts";
import { spanOf, type BreakIfStatement, type Node, type Span } from "../../syntax/nodes.ts";
import type { MovedCondition } from "../context.ts";
import { line, type Piece } from "../edits/edits.ts";
import type { CommentSpan, SourceText } from "../reading/source-text.ts";

const FOR_NEXT_LINE = /@ts-(expect-error|ignore)|(es|ox)lint-disable-next-line|biome-ignore\s/;
const FOR_THIS_LINE = /(es|ox)lint-disable-line/;

export interface Directives {
  /** Comments such as `@ts-ignore`, on the lines before the form. */
  above: CommentSpan[];
  /** Comments such as `eslint-disable-line`, at the end of the condition's last line. */
  beside: CommentSpan[];
}

export const isForNextLine = (source: SourceText, comment: Span): boolean => FOR_NEXT_LINE.test(source.slice(comment));

/** Returns the directives for the condition `test`. `head` runs from the form's start to just after its `{`. */
export function directivesOf(source: SourceText, head: Span, test: Span): Directives {
  const above: CommentSpan[] = [];
  for (let comment = source.commentBefore(head.start); comment; comment = source.commentBefore(comment.start)) {
    if (isForNextLine(source, comment) && source.startsLine(comment.start)) above.unshift(comment);
  }
  const isBraceOnLineOfTest = !hasLineBreak(source.text.slice(test.end, head.end));
  const trailing = isBraceOnLineOfTest
    ? source.commentsIn(head.end, source.afterTrailingComments(head.end) ?? head.end)
    : [];
  return { above, beside: trailing.filter((comment) => FOR_THIS_LINE.test(source.slice(comment))) };
}

/** Whether a directive stands above the statement, or at the end of its last line. */
export function hasDirective(source: SourceText, statement: Node): boolean {
  const { above, beside } = directivesOf(source, spanOf(statement), spanOf(statement));
  return above.length + beside.length > 0;
}

/** Returns the span of `break if test {`. In half-typed code without a block, the span ends with the test. */
export function blockHeadSpan({ test, body, missing, start }: BreakIfStatement): Span {
  return { start: start!, end: missing === "block" ? spanOf(test).end : spanOf(body).start + 1 };
}

/**
 * Returns a function that lays out a check with copies of the directives around it. `endsLine` tells from the separator
 * before a check whether a line break follows that check anyway.
 */
export function layOutWithDirectives(
  source: SourceText,
  { above, beside }: Directives,
  copyComment: (comment: Span) => Piece,
  endsLine: (separator: Piece) => boolean,
): MovedCondition["layOutCheck"] {
  if (above.length + beside.length === 0) return (check, _statement, separator) => [separator, ...check];
  return (check, statement, separator) => {
    // A directive applies to a whole line, so the check needs a line of its own.
    const newLine = separator === " " ? line(source.indentAt(spanOf(statement!).start)) : separator;
    const pieces: Piece[] = [];
    for (const comment of above) pieces.push(newLine, copyComment(comment));
    pieces.push(newLine, ...check);
    for (const comment of beside) {
      pieces.push(" ", copyComment(comment));
      if (!endsLine(separator)) pieces.push(newLine);
    }
    return pieces;
  };
}

/**
 * Returns the span that a check copies: the inside of the condition's parentheses, or if there are none, the condition
 * with the comments before it.
 */
export function conditionWithComments(source: SourceText, node: BreakIfStatement): Span {
  const { start, end } = spanOf(node.test);
  if (node.test.type === "ParenthesizedExpression") return { start: start + 1, end: end - 1 };
  // In `break /* why */ if /* when */ test`, only the comment after `if` belongs to the condition.
  return { start: source.afterSpace(source.codeBefore(start)), end };
}
