// Helps to take the braces off a block. Here it finds how far `load()` is indented, so that it can be outdented, and
// removes everything from the block's `}` to the end of the handler:
//
//   break if stop {
//     try load();
//   } on break {
//     throw error;
//   }
//
// becomes
//
//   load();
//   if (stop) throw error;
import type * as t from "@babel/types";
import { hasLineBreak } from "../../../syntax/lines.ts";
import { spanOf, statementsOf } from "../../../syntax/nodes.ts";
import type { Context } from "../../context.ts";
import { line, unshift, type Piece } from "../../edits/edits.ts";
import type { Formatting } from "./formatting.ts";

/**
 * Returns the indentation of a block's statements once its `step:` markers are gone. `outerIndent` is the block's own.
 */
export function statementIndentOf({ source }: Context, block: t.BlockStatement, outerIndent: string): string {
  const firstAtLineStart = statementsOf(block).find((statement) => source.startsLine(statement.start!));
  const indent = firstAtLineStart ? source.indentAt(firstAtLineStart.start!) : "";
  return indent.length > outerIndent.length ? indent : outerIndent + source.indentUnit;
}

/**
 * Removes the text from the block's `}` to `end`, with the white space before it, and writes `closer` there if one is
 * given. Also ends the `shift` of indentation that the caller began at the block's `{`.
 */
export function dropCloser(
  { source, edits }: Context,
  formatting: Formatting,
  block: t.BlockStatement,
  end: number,
  closer?: Piece[],
): void {
  const brace = spanOf(block).end - 1;
  const contentEnd = source.beforeSpace(brace);
  // In an empty block, the white space has already been removed with the `{`.
  const start = Math.max(contentEnd, source.afterSpace(spanOf(block).start + 1));
  if (closer) return edits.replace(start, end, undefined, [unshift, ...closer]);

  formatting.terminateIfNeeded(statementsOf(block).at(-1), end);
  // The line break before the `}` may be all that ends a statement or a comment, as in `return⏎} log()`.
  const keepsLineBreak = !source.atLineEnd(end) && hasLineBreak(source.text.slice(contentEnd, brace));
  if (keepsLineBreak) edits.replace(start, source.afterBlanks(end), undefined, [unshift, line(source.indentAt(brace))]);
  else edits.replace(start, end, undefined, [unshift]);
}
