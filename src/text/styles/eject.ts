// The style for people, who will keep the result. Generated statements get lines of their own, properly indented, and a
// comment stays with its statement. In the `eject` style:
//
//   break if stop {
//     if (isStale) try load(); // This is slow.
//   }
//
// becomes
//
//   steps: {
//     if (isStale) {
//       load(); // This is slow.
//       if (stop) break steps;
//     }
//   }
import type { Slot } from "../../analysis/forms.ts";
import { generatorAndForOfTemplate } from "../../iteration/generator.ts";
import { isAsync } from "../../iteration/template.ts";
import { spanOf, type Node, type Span } from "../../syntax/nodes.ts";
import type { Context, Style } from "../context.ts";
import { line, shift, unshift, type Piece } from "../edits/edits.ts";
import { oneLineCopy } from "../edits/one-line-copy.ts";
import { commentsOnly } from "../edits/trivia.ts";
import type { CommentSpan, SourceText } from "../reading/source-text.ts";
import { hasDirective } from "./directives.ts";
import { moveChainDirectives, moveEjectedCondition } from "./eject-condition.ts";
import { removeMarkerLine } from "./marker-line.ts";
import { castSettledReferences } from "./narrowing.ts";
import { runStyle } from "./run.ts";

/** Matches the start of a JSDoc comment whose first tag is `@type` or `@satisfies`. */
const JSDOC_CAST = /^\/\*\*\s*@(type|satisfies)\b/;

export const ejectStyle: Style = {
  ...runStyle,
  layout: { line: true, softLine: true, shift: true },
  writesGuards: true,

  afterKeyword: (source, offset) => source.afterSpace(offset),
  keptTrivia: (source, span) => commentsOnly(source, span),
  removeStepMarker: removeMarkerLine,

  /** Generated code goes on a new line, after any comments, unless more code follows on the statement's line. */
  insertionPointAfter(source, statement) {
    const { end } = spanOf(statement);
    const lineEnd = source.afterTrailingComments(end);
    return { offset: lineEnd ?? end, onOwnLine: lineEnd !== undefined };
  },

  openBraces(context, statement, slot, marker) {
    const endsLine = ejectStyle.insertionPointAfter(context.source, statement).onOwnLine;
    if (endsLine) return openBracesOnOwnLines(context, statement, slot, marker);
    return runStyle.openBraces(context, statement, slot, marker);
  },

  copySource: (source, node, copies, span = spanOf(node)) =>
    oneLineCopy(source, node, copies, span, jsdocCastsIn(source, span)),
  repeatedTest: castSettledReferences,
  // For `for await`, the faster template that steps the iterator would take three times as many lines.
  loopTemplate: (loop, names, isTypeScript) =>
    isAsync(loop) ? generatorAndForOfTemplate(loop, names) : runStyle.loopTemplate(loop, names, isTypeScript),

  moveCondition: moveEjectedCondition,
  hasDirective,
  moveDirectives: moveChainDirectives,

  // The body of a handler, or of a loop with `continue>`, merges into a generated block, on lines of its own.
  bodyLayout(source, body) {
    const { start, end } = spanOf(body);
    const hasOpenerAtLineEnd = body.type === "BlockStatement" && source.afterTrailingComments(start + 1) !== undefined;
    return {
      keepsOpener: false,
      breaksAfterOpener: !hasOpenerAtLineEnd,
      breaksBeforeCloser: !source.startsLine(end - 1),
    };
  },
};

/** Puts an unbraced body on an indented line after a `{`. Returns the pieces that close the braces on a new line. */
function openBracesOnOwnLines({ source, edits }: Context, statement: Node, slot: Slot, marker: Span): Piece[] {
  const { start } = spanOf(statement);
  const outerIndent = source.indentAt(spanOf(slot.parent).start);
  const indent = source.indentAt(start);
  const indentBody = shift(indent, outerIndent + source.indentUnit);
  const comment = source.commentBefore(start);
  const bodyStart = comment && source.startsLine(comment.start) ? comment.start : start;
  const headEnd = source.beforeSpace(bodyStart);

  if (!comment) {
    edits.replace(headEnd, start, marker, [" {", indentBody, line(indent)]);
  } else if (!source.commentBefore(headEnd)) {
    // A single comment on its own line belongs to the body, so the brace goes before it.
    edits.replace(headEnd, headEnd, marker, [" {", indentBody]);
  } else {
    // A brace at `headEnd` could land inside a `//` comment, so it goes after all the comments.
    edits.replace(start, start, marker, ["{", indentBody, line(indent)]);
  }
  return [unshift, line(outerIndent), "}"];
}

/**
 * Returns the JSDoc casts in the span, and one that stands just before it. In checked JavaScript they are part of the
 * expression, so a copy must keep them.
 */
function jsdocCastsIn(source: SourceText, { start, end }: Span): CommentSpan[] {
  const isCast = (comment: CommentSpan): boolean =>
    JSDOC_CAST.test(source.slice(comment)) && source.text[source.afterSpace(comment.end)] === "(";
  const searchStart = source.commentBefore(start)?.start ?? start;
  return source.commentsIn(searchStart, end).filter(isCast);
}
