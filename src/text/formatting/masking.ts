// What Prettier's mask and the disguise for Biome and oxfmt share. Both put standard code in place of the forms.
import type { BreakIfForm } from "../../analysis/forms.ts";
import { spanOf, type Node, type Span } from "../../syntax/nodes.ts";
import type { Edits } from "../edits/edits.ts";
import { commentsAndLines } from "../edits/trivia.ts";
import type { SourceText } from "../reading/source-text.ts";

export interface MaskContext {
  source: SourceText;
  edits: Edits;
}

export const charSpanAt = (offset: number): Span => ({ start: offset, end: offset + 1 });

/** Replaces `span` with `text`, which maps to `marker`. The comments and line breaks of `span` follow the text. */
export function replaceKeepingComments({ source, edits }: MaskContext, span: Span, text: string, marker = span): void {
  edits.replace(span.start, span.end, marker, [text, ...commentsAndLines(source, span)]);
}

/** Writes `opener` and `}` at the two ends of a block's body, which may be written with angle brackets. */
export function maskBrackets(context: MaskContext, body: Node, opener = "{"): void {
  const { start, end } = spanOf(body);
  replaceKeepingComments(context, charSpanAt(start), opener);
  replaceKeepingComments(context, charSpanAt(end - 1), "}");
}

/** Turns a `continue>` into the statement `name;`. */
export function maskContinueHere(context: MaskContext, statement: Node, name: string): void {
  const { source } = context;
  const { start, end } = spanOf(statement);
  // The user's own semicolon is not replaced, since it may stand several lines further down.
  const hasSemicolon = source.text[end - 1] === ";";
  const replacedEnd = hasSemicolon ? source.beforeSpace(end - 1) : end;
  const markerEnd = source.commentsIn(start, replacedEnd)[0]?.start ?? replacedEnd;
  const text = hasSemicolon ? `${name} ` : `${name};`;
  replaceKeepingComments(context, { start, end: replacedEnd }, text, { start, end: markerEnd });
}

/** A formatter drops empty statements. A step that has nothing else must keep its first `;`, or it loses its check. */
export function emptyStatementsToKeep({ steps }: BreakIfForm): Node[] {
  const emptySteps = steps.filter(({ statements }) => statements.every(({ type }) => type === "EmptyStatement"));
  return emptySteps.flatMap(({ statements }) => statements.slice(0, 1));
}

/** Whether a condition needs parentheses because it ends in `yield` or `>`, which the block's brace could continue. */
export function isOpenEnded(condition: string): boolean {
  return /(\byield|>)$/.test(condition);
}
