// Puts the user's text back in its columns, in lowered text whose lines have stayed.
import type { SourceText } from "../reading/source-text.ts";
import { generated, joinParts, partsOf, slicePart, type Part } from "./parts.ts";
import type { Rendered } from "./render.ts";

function lastLineStart(text: string, before = text.length): number {
  while (before > 0 && text[before - 1] !== "\n" && text[before - 1] !== "\r") before--;
  return before;
}

function columnAfter(parts: Part[]): number {
  let column = 0;
  for (let index = parts.length - 1; index >= 0; index--) {
    const { text } = parts[index]!;
    const start = lastLineStart(text);
    column += text.length - start;
    if (start > 0) break;
  }
  return column;
}

/**
 * Generated text that starts a line, and is longer than what it replaces, moves to the end of the line before.
 * Where that could join two statements or land in a comment, it takes the room of the indentation instead.
 */
function makeRoom(source: SourceText, parts: Part[]): void {
  const index = parts.findLastIndex(({ role }) => role === "kept");
  const [before, ours] = [parts[index], parts.slice(index + 1)];
  if (!before || ours.some(({ text, copy }) => copy || /[\n\r]/.test(text))) return;
  const lineStart = lastLineStart(before.text);
  if (lineStart === 0 || before.text.slice(lineStart).trim() !== "") return;

  const code = slicePart(before, 0, before.text.trimEnd().length);
  const last = code.text ? code : parts[index - 1];
  const endsStatement = last && (last.role === "kept" ? /[;{]$/ : /[;{}]$/).test(last.text);
  const canMove = endsStatement && !last.copy && !(code.text && source.commentBefore(before.source!.end));
  const lineBreaks = slicePart(before, code.text.length, lineStart);
  parts.length = index;
  parts.push(code, ...(canMove ? [generated(" "), ...ours, lineBreaks] : [lineBreaks, ...ours]));
}

export function alignColumns(source: SourceText, rendered: Rendered): Rendered {
  const parts: Part[] = [];
  for (const part of partsOf(rendered)) {
    if (part.role !== "kept" || !/^[ \t]*\S/.test(part.text)) {
      parts.push(part);
      continue;
    }
    const { start } = part.source!;
    const column = start - lastLineStart(source.text, start);
    if (columnAfter(parts) > column) makeRoom(source, parts);
    parts.push(generated(" ".repeat(Math.max(0, column - columnAfter(parts)))), part);
  }
  return joinParts(parts);
}
