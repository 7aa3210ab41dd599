// What becomes of the comments in and around the guards. None may be lost, and no directive may end up on other code.
import { hasLineBreak, type Span } from "../../../text/index.ts";
import type { Node, SourceText } from "../../../text/tree.ts";
import type { Guard } from "../finding/guards.ts";
import { endWithTrailingComments, guardTestSpan } from "./layout.ts";

/** A comment that a tool reads, such as `eslint-disable`, `@ts-ignore`, `prettier-ignore` or `c8 ignore next`. */
const TOOL_COMMENT =
  /eslint|@ts-|\$Flow|\w-(ignore|disable|enable)\b|\b(istanbul|[cv]8|node:coverage) (ignore|disable|enable)|#(end)?region/;
/** A tool's comment that applies to the next line or statement. */
const NEXT_LINE_COMMENT = /next-line|@ts-(ignore|expect-error)|\$Flow|\w-ignore\b|\bignore (next|if|else)\b/;
/** A JSDoc comment, or an annotation such as `#__PURE__`. */
const DOC_OR_ANNOTATION = /^\/\*\*|[@#]__\w+__/;

export const isToolComment = (source: SourceText, comment: Span): boolean => TOOL_COMMENT.test(source.slice(comment));

/** Whether a comment precedes `offset` that must stay directly before the code there, as JSDoc must. */
export function hasAttachedComment(source: SourceText, offset: number): boolean {
  const comment = source.commentBefore(offset);
  const text = comment ? source.slice(comment) : "";
  return NEXT_LINE_COMMENT.test(text) || DOC_OR_ANNOTATION.test(text);
}

/**
 * Whether a tool's comment for the next line, such as `@ts-ignore`, is among the comments above the line of `offset`.
 */
export function isBelowNextLineComment(source: SourceText, offset: number): boolean {
  const lineStart = source.text.lastIndexOf("\n", offset) + 1;
  for (let comment = source.commentBefore(lineStart); comment; comment = source.commentBefore(comment.start)) {
    if (NEXT_LINE_COMMENT.test(source.slice(comment))) return true;
  }
  return false;
}

/** Returns the start of a statement, including the comments that introduce it. */
export function startWithLeadingComments(source: SourceText, statement: Node): number {
  let start = source.visibleSpanOf(statement).start;
  // The comments that start a file are about the whole file.
  const { body, directives } = source.file.program;
  if (body[0] === statement && directives.length === 0) return start;

  for (let comment = source.commentBefore(start); comment; comment = source.commentBefore(start)) {
    const gap = source.text.slice(comment.end, start);
    const hasBlankLine = /\n\s*\n/.test(gap);
    const endsEarlierLine = hasLineBreak(gap) && !source.startsLine(comment.start);
    if (hasBlankLine || endsEarlierLine) break;
    start = comment.start;
  }
  return start;
}

/** Returns the span of consecutive statements, with the comments that belong to the first and the last. */
export function spanWithComments(source: SourceText, statements: Node[]): Span {
  const start = startWithLeadingComments(source, statements[0]!);
  return { start, end: endWithTrailingComments(source, statements.at(-1)!) };
}

/** Returns the comments in the guard's test and in its body. */
export function commentsInGuard(source: SourceText, guard: Guard): Span[] {
  const { node } = guard.path;
  const parts = [guardTestSpan(source, node), source.visibleSpanOf(node.consequent)];
  return parts.flatMap(({ start, end }) => source.commentsIn(start, end));
}

/** Whether all guards have the same comments inside. The block then writes them once, like the code around them. */
export function haveSameComments(source: SourceText, guards: Guard[]): boolean {
  const textsByGuard = guards.map((guard) => commentsInGuard(source, guard).map((comment) => source.slice(comment)));
  return new Set(textsByGuard.map((texts) => JSON.stringify(texts))).size === 1;
}

/**
 * Whether a comment can move to a line of its own. JSDoc, an annotation and a comment in the middle of a line cannot,
 * since they are about the code beside them.
 */
export const canStandAlone = (source: SourceText, comment: Span): boolean =>
  source.atLineEnd(comment.end) && !DOC_OR_ANNOTATION.test(source.slice(comment));
