// Where generated statements go, and how they are kept apart from the user's.
import type { Slot } from "../../analysis/forms.ts";
import { spanOf, type Node, type Span } from "../../syntax/nodes.ts";
import type { Context, Follower } from "../context.ts";
import { line, type Piece } from "../edits/edits.ts";
import { continuesStatement, terminate } from "../edits/semicolons.ts";

export function remainsOf({ source, style }: Context, start: number, end: number, copied?: Span): Piece[] {
  return style.remainsOf(source, { start, end }, copied);
}

/** Once our keyword is gone, a statement that starts with `firstChar` may run into the one before. This ends that one. */
export function separateFrom(context: Context, previous: Node | undefined, firstChar: string): void {
  if (previous && continuesStatement(firstChar)) terminate(context, previous);
}

/** Where code goes that follows a statement, and the separator between statements there. */
export function after(
  { source, style }: Context,
  statement: Node,
  parent?: Node,
): Follower & { indent: string; separator: Piece } {
  const { offset, onOwnLine } = style.after(source, statement);
  const { start } = spanOf(statement);
  const besideCase = parent?.type === "SwitchCase" && !source.startsLine(start);
  const indent = source.indentAt(start) + (besideCase ? source.indentUnit : "");
  return { offset, onOwnLine, indent, separator: onOwnLine ? line(indent) : " " };
}

/** Makes room for several statements. Returns the pieces that follow the last. */
export function makeRoom(context: Context, statement: Node, slot: Slot, marker: Span): Piece[] {
  return slot.inList ? [] : context.style.openBraces(context, statement, slot, marker);
}

/** Whether the expression can take `!` before it or `[…]` after it as it is. */
export function bindsTightly({ type }: Node): boolean {
  return /^(Identifier|ThisExpression|(Member|Call|Array|Parenthesized)Expression|StringLiteral)$/.test(type);
}
