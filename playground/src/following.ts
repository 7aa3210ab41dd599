// Leads the source's cursor to the generated code.
import { changeBetween, type Span } from "../../src/text/index.ts";
import type { Compiled } from "./compilation.ts";

/** `source` differs from the one that was compiled while it has an error, as it mostly has in the middle of a line. */
export function placeOfCursor({ lowered }: Compiled, source: string, cursor: number): Span {
  const { start, end, text } = changeBetween(lowered.source, source);
  const isAfterChange = cursor > start + text.length;
  const earlierCursor = isAfterChange ? cursor - (start + text.length) + end : Math.min(cursor, start);
  const place = lowered.toLowered.cursorNear(earlierCursor);
  return { start: place, end: place };
}
