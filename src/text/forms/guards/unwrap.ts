// Takes the braces off a block, and outdents its statements.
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

/** Replaces all from the block's `}` to `end` by `closer`, or by nothing, and ends the outdent that began at its `{`. */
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
