// Takes the braces off a block, and outdents its statements.
import type * as t from "@babel/types";
import { spanOf, statementsOf } from "../../../syntax/nodes.ts";
import type { Context } from "../../context.ts";
import { line, unshift } from "../../edits/edits.ts";
import type { Habits } from "./habits.ts";

/** The indentation of a block's statements, once its `step:` markers are gone. `outer` is that of the block itself. */
export function levelOf({ source }: Context, block: t.BlockStatement, outer: string): string {
  const first = statementsOf(block).find(({ start }) => source.startsLine(start!));
  const own = first ? source.indentAt(first.start!) : "";
  return own.length > outer.length ? own : outer + source.indentUnit;
}

/** Removes all from the block's `}` to `end`, and ends the outdent that began at its `{`. */
export function dropCloser({ source, edits }: Context, habits: Habits, block: t.BlockStatement, end: number): void {
  const closer = spanOf(block).end - 1;
  const endsInComment = source.commentBefore(closer)?.isLine && !source.atLineEnd(end);
  habits.separate(statementsOf(block).at(-1), end);
  const start = Math.max(source.beforeSpace(closer), source.afterSpace(spanOf(block).start + 1));
  const nextLine = endsInComment ? [line(source.indentAt(closer))] : [];
  edits.replace(start, endsInComment ? source.afterBlanks(end) : end, undefined, [unshift, ...nextLine]);
}
