// Converts between offsets and positions as oxlint and Biome count them: lines and columns start at 1, a byte-order
// mark counts, and only CR and LF end a line.
import { lastAtOrBefore } from "../../../text/index.ts";

export interface LinterPosition {
  line: number;
  column: number;
}

/** Returns the number of columns that a text takes: its bytes for oxlint, and its code points for Biome. */
export type CountColumns = (text: string) => number;

/** A cache of one entry is enough, since diagnostics come file by file. */
let lastIndexed = { text: "", lineStarts: [0] };

function lineStartsOf(text: string): number[] {
  if (text !== lastIndexed.text) {
    const afterLineBreaks = Array.from(text.matchAll(/\r\n?|\n/g), (match) => match.index + match[0].length);
    lastIndexed = { text, lineStarts: [0, ...afterLineBreaks] };
  }
  return lastIndexed.lineStarts;
}

export function linterPositionAt(text: string, offset: number, countColumns: CountColumns): LinterPosition {
  const lineStarts = lineStartsOf(text);
  const lineIndex = lastAtOrBefore(lineStarts.length, (index) => lineStarts[index]!, offset);
  const textBeforeOnLine = text.slice(lineStarts[lineIndex], offset);
  return { line: lineIndex + 1, column: countColumns(textBeforeOnLine) + 1 };
}

/** `column` counts code points, as Biome's columns do. */
export function offsetAtLinterPosition(text: string, line: number, column: number): number {
  let offset = lineStartsOf(text)[line - 1] ?? text.length;
  for (let currentColumn = 1; currentColumn < column && offset < text.length; currentColumn++) {
    const isSurrogatePair = text.codePointAt(offset)! > 0xffff;
    offset += isSurrogatePair ? 2 : 1;
  }
  return offset;
}
