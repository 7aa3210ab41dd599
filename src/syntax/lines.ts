import type { Position } from "./nodes.ts";

/** The byte-order mark. */
export const BOM = "\uFEFF";

export function withoutBom(text: string): string {
  return text.startsWith(BOM) ? text.slice(1) : text;
}

export function hasLineBreak(text: string): boolean {
  return /[\n\r\u2028\u2029]/.test(text);
}

/** Searches an ascending list of `count` entries. Returns the index of the last one that is at most `value`, or -1. */
export function lastAtOrBefore(count: number, entryAt: (index: number) => number, value: number): number {
  let low = 0;
  let high = count;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (entryAt(middle) <= value) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** Converts offsets to lines (from 1) and columns (from 0). A byte-order mark takes no column, as in editors. */
export class Lines {
  /** The offset at which each line starts. */
  readonly starts: number[];

  constructor(text: string) {
    this.starts = [text.startsWith(BOM) ? 1 : 0];
    const lineBreak = /\r\n|[\n\r\u2028\u2029]/g;
    while (lineBreak.test(text)) this.starts.push(lineBreak.lastIndex);
  }

  positionAt(index: number): Position {
    // The search finds no line for an offset before the first line's start, such as that of a byte-order mark.
    const lastStarted = lastAtOrBefore(this.starts.length, (i) => this.starts[i]!, index);
    const lineIndex = Math.max(0, lastStarted);
    return { line: lineIndex + 1, column: Math.max(0, index - this.starts[lineIndex]!), index };
  }

  /** A `line` that is out of range counts as the first or the last line. */
  offsetAt(line: number, column: number): number {
    const existingLine = Math.min(Math.max(line, 1), this.starts.length);
    return this.starts[existingLine - 1]! + column;
  }
}
