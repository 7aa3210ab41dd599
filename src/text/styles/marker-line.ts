// Removes a `step:` together with its line, for the styles whose line numbers may change. In the `eject` style, the
// step's statements are also outdented:
//
//   break if stop {
//     step:
//       load();
//   }
//
// becomes
//
//   steps: {
//     load();
//     if (stop) break steps;
//   }
import { spanOf, type Node, type Span } from "../../syntax/nodes.ts";
import type { Context } from "../context.ts";
import { line, shift, unshift, type Piece } from "../edits/edits.ts";

/** Returns the pieces that end the outdent, which the caller must write after the step. */
export function removeMarkerLine(
  context: Context,
  marker: Span,
  block: Node,
  firstStatement: Node | undefined,
): Piece[] {
  const { source, edits, style } = context;
  const end = source.afterBlanks(marker.end);
  const trivia = style.keptTrivia(source, marker);
  // Other code comes first on the line, so the line stays.
  if (!source.startsLine(marker.start)) {
    edits.replace(marker.start, end, marker, trivia);
    return [];
  }

  const stepIndent = source.indentAt(firstStatement ? spanOf(firstStatement).start : marker.start);
  const emptiesLine = trivia.length === 0 && source.atLineEnd(end);
  const restOfLine = emptiesLine ? [] : [line(stepIndent), ...trivia];
  const start = source.previousLineEnd(marker.start);
  if (!firstStatement) {
    edits.replace(start, end, marker, restOfLine);
    return [];
  }

  // The statements move out to the marker's level, but stay deeper than the block itself.
  const blockIndent = source.indentAt(spanOf(block).start);
  const markerIndent = source.indentAt(marker.start);
  const newIndent = markerIndent.length > blockIndent.length ? markerIndent : blockIndent + source.indentUnit;
  edits.replace(start, end, marker, [shift(stepIndent, newIndent), ...restOfLine]);
  return [unshift];
}
