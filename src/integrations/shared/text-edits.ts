import type { Span } from "../../text/index.ts";

export type Edit = Span & { text: string };

/** `edits` are in order and do not overlap. */
export function applied(text: string, edits: Edit[], { start, end }: Span = { start: 0, end: text.length }): string {
  const parts = edits.map((edit, index) => text.slice(edits[index - 1]?.end ?? start, edit.start) + edit.text);
  return parts.join("") + text.slice(edits.at(-1)?.end ?? start, end);
}
