// Comments that silence a tool for the line of a condition, and so must go where its copies go.
import { hasLineBreak } from "../syntax/lines.ts";
import type { Span } from "../syntax/nodes.ts";
import type { Context } from "./context.ts";
import type { CommentSpan } from "./source-text.ts";

const FOR_NEXT_LINE = /@ts-(expect-error|ignore)|eslint-disable-next-line/;
const FOR_THIS_LINE = /eslint-disable-line/;

export interface Directives {
  above: CommentSpan[];
  /** Only when ejecting, where a copy loses the condition's comments and line breaks. */
  inside: CommentSpan[];
  beside: CommentSpan[];
}

/** `head` runs from a form's start to just after its opening brace. */
export function directivesOf({ source, purpose }: Context, head: Span, test: Span): Directives {
  const directives: Directives = { above: [], inside: [], beside: [] };
  if (purpose === "run") return directives;
  const tail = source.lineTail(head.end);
  // If statements share the head's line, the directives may be meant for them, so ejecting leaves them in place.
  if (purpose === "eject" && tail === undefined) return directives;

  const isForNextLine = (comment: CommentSpan): boolean => FOR_NEXT_LINE.test(source.slice(comment));
  for (let comment = source.commentBefore(head.start); comment; comment = source.commentBefore(comment.start)) {
    if (isForNextLine(comment) && source.startsLine(comment.start)) directives.above.unshift(comment);
  }
  if (purpose === "eject") directives.inside = source.commentsIn(head.start, test.end).filter(isForNextLine);
  if (!hasLineBreak(source.text.slice(test.end, head.end))) {
    const beside = source.commentsIn(head.end, tail ?? head.end);
    directives.beside = beside.filter((comment) => FOR_THIS_LINE.test(source.slice(comment)));
  }
  return directives;
}

/** What goes above each copy. It is one line, and TypeScript would call all but one `@ts-expect-error` unused. */
export function aboveEachCopy({ source }: Context, { above, inside }: Directives): CommentSpan[] {
  const all = [...above, ...inside];
  const [, ...repeated] = all.filter((comment) => source.slice(comment).includes("@ts-expect-error"));
  return inside.length === 0 ? above : all.filter((comment) => !repeated.includes(comment));
}

export function removeAbove({ source, edits }: Context, { above }: Directives): void {
  for (const { start, end } of above) edits.replace(start, source.afterSpace(end), undefined, []);
}
