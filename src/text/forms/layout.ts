// Decides where generated statements go, and keeps them apart from the user's. Here it adds the semicolon after
// `start()`, which `[a] = …` would otherwise continue, and the braces that let the `if` hold a check:
//
//   break if stop {
//     start()
//     try [a] = load();
//     if (a) try save();
//   }
//
// becomes
//
//   _breakIf: {
//     start();
//     [a] = load(); if (stop) break _breakIf;
//     if (a) { save(); if (stop) break _breakIf; }
//   }
import type { Slot } from "../../analysis/forms.ts";
import { nodePredicate, spanOf, type Node, type Span } from "../../syntax/nodes.ts";
import type { Context, InsertionPoint } from "../context.ts";
import { line, type Piece } from "../edits/edits.ts";
import { continuesStatement, terminate } from "../edits/semicolons.ts";

/**
 * Returns what stays when the text from `start` to `end` is removed: its comments, and in some styles its line breaks.
 * `copied` is a part of that text that is written elsewhere.
 */
export function keptTriviaIn({ source, style }: Context, start: number, end: number, copied?: Span): Piece[] {
  return style.keptTrivia(source, { start, end }, copied);
}

/**
 * Gives the `previous` statement its semicolon if the next one, which starts with `firstChar` once it is lowered, could
 * be read as its continuation.
 */
export function terminatePrevious(context: Context, previous: Node | undefined, firstChar: string): void {
  if (previous && continuesStatement(firstChar)) terminate(context, previous);
}

export interface Placement extends InsertionPoint {
  indent: string;
  /** What goes before each generated statement: a line break with `indent`, or a space. */
  separator: Piece;
}

/** Returns where and how to write generated statements after `statement`. */
export function placementAfter({ source, style }: Context, statement: Node, parent?: Node): Placement {
  const { offset, onOwnLine } = style.insertionPointAfter(source, statement);
  const { start } = spanOf(statement);
  // After `case 1: try f();`, a new line belongs one level deeper than the `case`.
  const isBesideCase = parent?.type === "SwitchCase" && !source.startsLine(start);
  const indent = source.indentAt(start) + (isBesideCase ? source.indentUnit : "");
  return { offset, onOwnLine, indent, separator: onOwnLine ? line(indent) : " " };
}

/** Opens braces if `statement` is an unbraced body, so that more can follow it. Returns the pieces that close them. */
export function ensureBraces(context: Context, statement: Node, slot: Slot, marker: Span): Piece[] {
  return slot.inList ? [] : context.style.openBraces(context, statement, slot, marker);
}

/** Whether the expression can take `!` before it or `[…]` after it without parentheses. */
export const bindsTightly: (expression: Node) => boolean = nodePredicate(
  "Identifier",
  "ThisExpression",
  "MemberExpression",
  "CallExpression",
  "ArrayExpression",
  "ParenthesizedExpression",
  "StringLiteral",
);
