// TypeScript indents new code by the lowered text, which nests deeper than the source and keeps the blank after a `try`.
import type { TextEdit } from "../../text/index.ts";
import type { CheckedFile } from "../typescript/checked-file.ts";

export const lineStartAt = (text: string, offset: number): number => text.slice(0, offset).lastIndexOf("\n") + 1;

/** The blanks that open the line of `offset`. */
export function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(lineStartAt(text, offset)))![0];
}

/** Changes the indent of each line but the first. */
export function reindent(text: string, from: string, to: string): string {
  // Indenting would change a literal of several lines.
  if (/`[^`]*\n[^]*`|\\\r?\n/.test(text)) return text;
  return text.replace(new RegExp(`\\n${from}(?![\\r\\n])`, "g"), `\n${to}`);
}

/** The text of a change that TypeScript meant for `offset`, indented for its place in the source. */
export function indentedText({ source, lowered }: CheckedFile, offset: number, { start, text }: TextEdit): string {
  const indent = indentAt(source, start);
  if (start > lineStartAt(source, start)) {
    const theirs = indentAt(lowered.code, offset);
    const followsLine = !new RegExp(`\\n(?!${theirs}|[\\r\\n]|$)`).test(text);
    return followsLine ? reindent(text, theirs, indent) : text;
  }
  // Whole lines are indented like the statement that they precede.
  if (!text.endsWith("\n") || /[\s})\]>]/.test(source.charAt(start + indent.length))) return text;
  const own = indentAt(text, 0);
  return indent + reindent(text.slice(own.length, -1), own, indent) + "\n";
}
