// People, who will keep the result. Generated statements get lines of their own, properly indented.
import { nativeRelay } from "../../iteration/generator.ts";
import { isAsync } from "../../iteration/template.ts";
import { spanOf, type Span } from "../../syntax/nodes.ts";
import type { Context, Style } from "../context.ts";
import { copy, line, shift, unshift, type Piece } from "../edits/edits.ts";
import { oneLineCopy } from "../edits/one-line-copy.ts";
import { commentsOnly } from "../edits/trivia.ts";
import type { CommentSpan, SourceText } from "../reading/source-text.ts";
import {
  conditionWithComments,
  directivesOf,
  hasDirective,
  headOf,
  isForNextLine,
  withDirectives,
  type Directives,
} from "./directives.ts";
import { removeWithLine } from "./marker-line.ts";
import { withCasts } from "./narrowing.ts";
import { run } from "./run.ts";

export const eject: Style = {
  ...run,
  layout: { line: true, softLine: true, shift: true },
  writesGuards: true,

  afterKeyword: (source, offset) => source.afterSpace(offset),
  remainsOf: (source, span) => commentsOnly(source, span),
  removeMarker: removeWithLine,

  /** A comment at the end of the statement's line stays with it. */
  after(source, statement) {
    const { end } = spanOf(statement);
    const tail = source.lineTail(end);
    return { offset: tail ?? end, onOwnLine: tail !== undefined };
  },

  openBraces(context, statement, slot, marker) {
    const { source, edits } = context;
    if (!eject.after(source, statement).onOwnLine) return run.openBraces(context, statement, slot, marker);
    const { start } = spanOf(statement);
    const outer = source.indentAt(spanOf(slot.parent).start);
    const indent = source.indentAt(start);
    const comment = source.commentBefore(start);
    const opensAt = source.beforeSpace(comment && source.startsLine(comment.start) ? comment.start : start);
    const inner = shift(indent, outer + source.indentUnit);
    if (!comment) edits.replace(opensAt, start, marker, [" {", inner, line(indent)]);
    else if (!source.commentBefore(opensAt)) edits.replace(opensAt, opensAt, marker, [" {", inner]);
    else edits.replace(start, start, marker, ["{", inner, line(indent)]);
    return [unshift, line(outer), "}"];
  },

  copyOf: (source, node, copies, span = spanOf(node)) =>
    oneLineCopy(source, node, copies, span, typeCastsIn(source, span)),
  repeatedTest: withCasts,
  // Stepping an async iterator takes three times the lines.
  scaffold: (loop, names, isTypeScript) =>
    isAsync(loop) ? nativeRelay(loop, names) : run.scaffold(loop, names, isTypeScript),

  moveCondition(context, { node, checkedStatements, results }) {
    const { source, edits } = context;
    const count = checkedStatements.length;
    const { start, end } = conditionWithComments(source, node);
    const [trailing] = source.commentsIn(end, source.afterBlanks(end) + 1);
    const test = { start, end: trailing && !trailing.isLine ? trailing.end : end };
    const { above, beside } = movableDirectives(source, headOf(node), spanOf(node.test));
    // Without a check to move to, they stay.
    const directives = count > 0 ? { above, beside } : { above: [], beside: [] };
    return {
      replaceHead(opener, marker) {
        removeAbove(context, directives);
        for (const { start, end } of directives.beside) edits.replace(source.beforeBlanks(start), end, undefined, []);
        const head = { start: spanOf(node).start, end: spanOf(node.body).start };
        const inResults = [...results.keys()].flatMap(({ start, end }) => source.commentsIn(start!, end!));
        const copied =
          count > 0 ? source.commentsIn(test.start, test.end).filter((one) => !inResults.includes(one)) : [];
        edits.replace(head.start, head.end, marker, [...opener, ...commentsOnly(source, head, copied)]);
      },
      copyAfter: (statement) => [
        shift(source.indentAt(spanOf(node).start), source.indentAt(spanOf(statement!).start)),
        ...withCasts(context, statement, [copy(test, count)]),
        unshift,
      ],
      layOut: withDirectives(
        source,
        directives,
        (comment) => copy(comment, count + 1),
        (separator) => separator !== " ",
      ),
    };
  },

  hasDirective,
  moveDirectives(context, head, test) {
    const directives = movableDirectives(context.source, head, test);
    removeAbove(context, directives);
    const lines =
      (comments: Span[]) =>
      (indent: string): Piece[] =>
        comments.flatMap((comment) => [copy(comment, 0), line(indent)]);
    return { first: lines(directives.above), copy: lines(aboveEachCopy(context.source, directives)) };
  },

  innerBlock(source, body) {
    const { start, end } = spanOf(body);
    const movesFirst = body.type !== "BlockStatement" || source.lineTail(start + 1) === undefined;
    return { keepsOpener: false, movesFirst, movesCloser: !source.startsLine(end - 1) };
  },
};

/** In checked JavaScript these comments are part of the expression, and the first may stand just before its span. */
function typeCastsIn(source: SourceText, { start, end }: Span): CommentSpan[] {
  const isCast = (comment: CommentSpan): boolean =>
    /^\/\*\*\s*@(type|satisfies)\b/.test(source.slice(comment)) && source.text[source.afterSpace(comment.end)] === "(";
  return source.commentsIn(source.commentBefore(start)?.start ?? start, end).filter(isCast);
}

/** A copy loses the condition's comments and line breaks, so the directives inside it move too. */
type MovableDirectives = Directives & { inside: CommentSpan[] };

function movableDirectives(source: SourceText, head: Span, test: Span): MovableDirectives {
  // If statements share the head's line, the directives may be meant for them.
  if (source.lineTail(head.end) === undefined) return { above: [], inside: [], beside: [] };
  const inside = source.commentsIn(head.start, test.end).filter((comment) => isForNextLine(source, comment));
  return { ...directivesOf(source, head, test), inside };
}

/** A copy is one line, and TypeScript would call all but one `@ts-expect-error` unused. */
function aboveEachCopy(source: SourceText, { above, inside }: MovableDirectives): CommentSpan[] {
  const all = [...above, ...inside];
  const [, ...repeated] = all.filter((comment) => source.slice(comment).includes("@ts-expect-error"));
  return inside.length === 0 ? above : all.filter((comment) => !repeated.includes(comment));
}

function removeAbove({ source, edits }: Context, { above }: Directives): void {
  for (const { start, end } of above) edits.replace(start, source.afterSpace(end), undefined, []);
}
