// Repeats a coverage hint, such as `istanbul ignore next`, on the statements that are generated for a handler or a
// step. Here the handler's hint is repeated on the `break` that leads to it:
//
//   break if stop {
//     try load();
//   } /* v8 ignore next */ on break {
//     undo();
//   }
//
// becomes
//
//   _breakIf: { _onBreak: {
//     load(); if (stop) /* v8 ignore next -- @preserve */ break _onBreak; break _breakIf;
//   } /* v8 ignore next */ {
//     undo();
//   } }
import { coverageHintIn } from "../../analysis/coverage-hints.ts";
import type { BreakIfForm, MarkForm } from "../../analysis/forms.ts";
import { spanOf, type Span } from "../../syntax/nodes.ts";
import type { Context } from "../context.ts";

/** Returns a new comment with the first coverage hint among `comments`, or `""` if they have none. */
function repeatCoverageHint({ source }: Context, comments: Span[]): string {
  const hint = comments.map((comment) => coverageHintIn(source.slice(comment))).find(Boolean);
  if (!hint) return "";
  // Vite's compiler keeps the comment only with `@preserve`.
  return `/* ${hint.replace(/\s+/g, " ")} -- @preserve */ `;
}

/** Returns the hint that stands between the block's `}` and the handler's `{`, or `""`. */
export function handlerCoverageHint(context: Context, form: BreakIfForm): string {
  const { body, handler } = form.node;
  if (!handler) return "";
  const comments = context.source.commentsIn(spanOf(body).end, spanOf(handler.body).start);
  return repeatCoverageHint(context, comments);
}

/** Returns the hint that stands just before the mark or just after its `try`, or `""`. */
export function stepCoverageHint(context: Context, mark: MarkForm): string {
  const beforeMark = context.source.commentBefore(spanOf(mark.statement).start);
  const afterTry = context.source.commentBefore(spanOf(mark.node.body).start);
  const comments = [beforeMark, afterTry].filter((comment) => comment !== undefined);
  return repeatCoverageHint(context, comments);
}
