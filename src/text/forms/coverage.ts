// A coverage hint on a handler or a step also speaks of the statements that we write for it.
import { coverageHintIn } from "../../analysis/coverage-hints.ts";
import type { BreakIfForm, MarkForm } from "../../analysis/forms.ts";
import { spanOf, type Span } from "../../syntax/nodes.ts";
import type { Context } from "../context.ts";

/** A hint to put before such a statement, or the empty string. Vite's compiler keeps it only with `@preserve`. */
function repeated({ source }: Context, comments: Span[]): string {
  const words = comments.map((comment) => coverageHintIn(source.slice(comment))).find(Boolean);
  return words ? `/* ${words.replace(/\s+/g, " ")} -- @preserve */ ` : "";
}

export function hintOfHandler(context: Context, { node: { body, handler } }: BreakIfForm): string {
  return handler ? repeated(context, context.source.commentsIn(spanOf(body).end, spanOf(handler.body).start)) : "";
}

export function hintOfStep(context: Context, { node, statement }: MarkForm): string {
  const comments = [statement, node.body].flatMap((one) => context.source.commentBefore(spanOf(one).start) ?? []);
  return repeated(context, comments);
}
