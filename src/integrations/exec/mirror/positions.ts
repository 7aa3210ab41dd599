// Lines and columns as both linters count them: from 1, with a byte-order mark, and with lines that end only at CR or LF.
import { lastAtOrBefore } from "../../../text/index.ts";

export interface LineAndColumn {
  line: number;
  column: number;
}

/** Findings come file by file. */
let latest = { text: "", starts: [0] };

function lineStartsOf(text: string): number[] {
  if (text !== latest.text) {
    latest = { text, starts: [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)] };
  }
  return latest.starts;
}

/** `measure` gives a text's width in columns. */
export function placeIn(text: string, offset: number, measure: (text: string) => number): LineAndColumn {
  const starts = lineStartsOf(text);
  const index = lastAtOrBefore(starts.length, (line) => starts[line]!, offset);
  return { line: index + 1, column: measure(text.slice(starts[index], offset)) + 1 };
}

/** For a column that counts code points. */
export function offsetIn(text: string, line: number, column: number): number {
  let offset = lineStartsOf(text)[line - 1] ?? text.length;
  for (let count = 1; count < column && offset < text.length; count++)
    offset += text.codePointAt(offset)! > 0xffff ? 2 : 1;
  return offset;
}
