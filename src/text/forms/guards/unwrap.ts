// Takes the braces off a block, and outdents its statements.
import type * as t from "@babel/types";
import { hasLineBreak } from "../../../syntax/lines.ts";
import { spanOf, statementsOf } from "../../../syntax/nodes.ts";
import type { Context } from "../../context.ts";
import { line, unshift, type Piece } from "../../edits/edits.ts";
import type { Habits } from "./conventions.ts";

/** The indentation of a block's statements, once its `step:` markers are gone. `outer` is that of the block itself. */
export function levelOf({ source }: Context, block: t.BlockStatement, outer: string): string {
  const first = statementsOf(block).find(({ start }) => source.startsLine(start!));
  const own = first ? source.indentAt(first.start!) : "";
  return own.length > outer.length ? own : outer + source.indentUnit;
}

/** Replaces all from the block's `}` to `end` by `closer`, or by nothing, and ends the outdent that began at its `{`. */
export function dropCloser(
  { source, edits }: Context,
  habits: Habits,
  block: t.BlockStatement,
  end: number,
  closer?: Piece[],
): void {
  const brace = spanOf(block).end - 1;
  const start = Math.max(source.beforeSpace(brace), source.afterSpace(spanOf(block).start + 1));
  if (closer) return edits.replace(start, end, undefined, [unshift, ...closer]);
  habits.separate(statementsOf(block).at(-1), end);
  // The line break before the `}` may be all that ends a statement or a comment, as in `return⏎} log()`.
  const keepsLineBreak = !source.atLineEnd(end) && hasLineBreak(source.text.slice(source.beforeSpace(brace), brace));
  if (!keepsLineBreak) return edits.replace(start, end, undefined, [unshift]);
  edits.replace(start, source.afterBlanks(end), undefined, [unshift, line(source.indentAt(brace))]);
}
