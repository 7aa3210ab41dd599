import { spanOf, type Node, type Span } from "../../syntax/nodes.ts";
import type { Context } from "../context.ts";
import { line, shift, unshift, type Piece } from "../edits/edits.ts";

/** `removeMarker` for the styles whose lines may change: it takes the marker's line, and outdents what follows. */
export function removeWithLine(context: Context, marker: Span, block: Node, first: Node | undefined): Piece[] {
  const { source, edits, style } = context;
  const end = source.afterBlanks(marker.end);
  const trivia = style.remainsOf(source, marker);
  if (!source.startsLine(marker.start)) {
    edits.replace(marker.start, end, marker, trivia);
    return [];
  }
  const indent = source.indentAt(first ? spanOf(first).start : marker.start);
  const rest = trivia.length === 0 && source.atLineEnd(end) ? [] : [line(indent), ...trivia];
  const outer = source.indentAt(spanOf(block).start);
  const own = source.indentAt(marker.start);
  const level = first ? [shift(indent, own.length > outer.length ? own : outer + source.indentUnit)] : [];
  edits.replace(source.previousLineEnd(marker.start), end, marker, [...level, ...rest]);
  return first ? [unshift] : [];
}
