import type { Span } from "../../syntax/nodes.ts";

/** Replaces a span by `text`. */
export interface TextEdit extends Span {
  text: string;
}

/** `edits` are in order and do not overlap. */
export function applied(
  text: string,
  edits: TextEdit[],
  { start, end }: Span = { start: 0, end: text.length },
): string {
  const parts = edits.map((edit, index) => text.slice(edits[index - 1]?.end ?? start, edit.start) + edit.text);
  return parts.join("") + text.slice(edits.at(-1)?.end ?? start, end);
}
