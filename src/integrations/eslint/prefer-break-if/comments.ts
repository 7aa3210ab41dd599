// What becomes of the comments in and around the guards. None may be lost, and no directive may end up on other code.
import { hasLineBreak, type Span } from "../../../text/index.ts";
import type { Node, SourceText } from "../../../text/tree.ts";
import type { Guard } from "./guards.ts";
import { headOf } from "./layout.ts";

const FOR_A_TOOL =
  /eslint|@ts-|\$Flow|\w-(ignore|disable|enable)\b|\b(istanbul|[cv]8|node:coverage) (ignore|disable|enable)|#(end)?region/;
/** It speaks of the line or the statement that comes next. */
const FOR_WHAT_FOLLOWS = /next-line|@ts-(ignore|expect-error)|\$Flow|\w-ignore\b|\bignore (next|if|else)\b/;
const DOCUMENTATION = /^\/\*\*|[@#]__\w+__/;

export const isForATool = (source: SourceText, comment: Span): boolean => FOR_A_TOOL.test(source.slice(comment));

/** Whether the comment before `offset` must stay right before what is there. */
export function isClaimed(source: SourceText, offset: number): boolean {
  const comment = source.commentBefore(offset);
  const text = comment ? source.slice(comment) : "";
  return FOR_WHAT_FOLLOWS.test(text) || DOCUMENTATION.test(text);
}

export function isLineSilenced(source: SourceText, offset: number): boolean {
  for (let comment = source.commentBefore(source.text.lastIndexOf("\n", offset) + 1); comment;) {
    if (FOR_WHAT_FOLLOWS.test(source.slice(comment))) return true;
    comment = source.commentBefore(comment.start);
  }
  return false;
}

/** The start of a statement, with the comments that introduce it. The first lines of a file are about all of it. */
export function introductionOf(source: SourceText, statement: Node): number {
  const own = source.visibleSpanOf(statement).start;
  let start = own;
  for (let comment = source.commentBefore(start); comment; comment = source.commentBefore(start)) {
    const gap = source.text.slice(comment.end, start);
    if (/\n\s*\n/.test(gap) || (hasLineBreak(gap) && !source.startsLine(comment.start))) break;
    start = comment.start;
  }
  return source.file.program.body[0] === statement && source.file.program.directives.length === 0 ? own : start;
}

/** Those in the test and the exit. */
export function commentsWithin(source: SourceText, { path: { node } }: Guard): Span[] {
  const parts = [headOf(source, node), source.visibleSpanOf(node.consequent)];
  return parts.flatMap(({ start, end }) => source.commentsIn(start, end));
}

/** If all guards have the same comments within, those are written once, like the code around them. */
export function shareComments(source: SourceText, guards: Guard[]): boolean {
  const texts = guards.map((guard) => commentsWithin(source, guard).map((comment) => source.slice(comment)));
  return new Set(texts.map((one) => JSON.stringify(one))).size === 1;
}

/** Whether a comment can move to a line of its own. One in the middle of a line is about the word beside it. */
export const canStandAlone = (source: SourceText, comment: Span): boolean =>
  source.atLineEnd(comment.end) && !DOCUMENTATION.test(source.slice(comment));
