// Replaces `try.result` by the name of a variable, both where it stands and in each copy of the code around it. Here it
// is `user` in the copy of the condition, and `_failure` in the handler:
//
//   break if try.result.error {
//     try const user = load();
//   } on break {
//     report(try.result);
//   }
//
// becomes
//
//   _breakIf: { let _failed; _onBreak: {
//     const user = load(); if (user.error) { _failed = user; break _onBreak; } break _breakIf;
//   } const _failure = _failed;
//     report(_failure);
//   }
import type { ResultForm } from "../../analysis/forms.ts";
import { lastAtOrBefore } from "../../syntax/lines.ts";
import { spanOf, type Node, type Span } from "../../syntax/nodes.ts";
import type { Context } from "../context.ts";
import type { Copy, Piece } from "../edits/edits.ts";
import { keptTriviaIn } from "./layout.ts";

/**
 * The code for a value that has no variable because of an error. Its type is `any`, so the checker reports no more.
 */
export const UNKNOWN_VALUE = 'JSON.parse("")';

/** Replaces a `try.result` where it stands. One in a block's condition is removed with the block's head instead. */
export function lowerResult(context: Context, { node, name = UNKNOWN_VALUE }: ResultForm): void {
  const span = spanOf(node);
  const alias: Piece = { kind: "alias", text: name, source: span, copy: undefined };
  context.edits.replaceUnlessGone(span, [alias, ...keptTriviaIn(context, span.start, span.end)]);
}

/**
 * Returns the style's copy of `node`, or of its part `span`. If the node stands in a handler, each `try.result` in the
 * copy becomes that handler's constant. `copies` is how many copies replace the original, which the caller removes.
 */
export function copyNode(context: Context, node: Node, copies: number, span?: Span): Piece[] {
  const pieces = context.style.copySource(context.source, node, copies, span);
  return replaceResults(context, pieces, (use) => use.name);
}

/** Like `copyNode`, for a node whose original stays in place. */
export function duplicateNode(context: Context, node: Node, span?: Span): Piece[] {
  return copyNode(context, node, 0, span);
}

/**
 * Cuts each `try.result` out of the copies among `pieces`, and puts the name from `getName` in its place. With
 * `getReplacedStart`, the name can also replace text before it, as when `{ error: try.result }` becomes `{ error }`.
 */
export function replaceResults(
  { results }: Context,
  pieces: Piece[],
  getName: (use: ResultForm) => string | undefined,
  getReplacedStart: (use: ResultForm, name: string) => number = (use) => spanOf(use.node).start,
): Piece[] {
  if (results.length === 0) return pieces;
  const output: Piece[] = [];

  function writeCopy(copy: Copy): void {
    let offset = copy.start;
    const lastBeforeCopy = lastAtOrBefore(results.length, (i) => spanOf(results[i]!.node).end, copy.start);
    for (let index = lastBeforeCopy + 1; index < results.length; index++) {
      const use = results[index]!;
      const span = spanOf(use.node);
      if (span.start >= copy.end) break;
      // A copy is cut at comments, so `try./* why */result` may have begun in an earlier piece, which wrote the name.
      if (span.start >= offset) {
        const name = getName(use) ?? UNKNOWN_VALUE;
        const replacedStart = Math.max(offset, getReplacedStart(use, name));
        output.push({ ...copy, start: offset, end: replacedStart });
        output.push({ kind: "alias", text: name, source: span, copy });
      }
      offset = Math.min(span.end, copy.end);
    }
    output.push({ ...copy, start: offset });
  }

  for (const piece of pieces) {
    if (typeof piece !== "string" && piece.kind === "copy") writeCopy(piece);
    else output.push(piece);
  }
  return output;
}
