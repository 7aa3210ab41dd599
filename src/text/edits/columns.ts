// Puts the user's text back in its columns, in lowered text whose lines have stayed.
import type { SourceText } from "../reading/source-text.ts";
import { generatedPart, joinParts, splitIntoParts, slicePart, type Part } from "./parts.ts";
import type { Rendered } from "./render.ts";

/** The start of the line that holds `offset`, which by default is the last line. */
function startOfLine(text: string, offset = text.length): number {
  while (offset > 0 && text[offset - 1] !== "\n" && text[offset - 1] !== "\r") offset--;
  return offset;
}

function columnAfter(parts: Part[]): number {
  let column = 0;
  for (let index = parts.length - 1; index >= 0; index--) {
    const { text } = parts[index]!;
    const lineStart = startOfLine(text);
    column += text.length - lineStart;
    if (lineStart > 0) break;
  }
  return column;
}

/**
 * Generated text that starts a line, and is longer than what it replaces, moves to the end of the line before.
 * Where that could join two statements or land in a comment, it takes the room of the indentation instead.
 */
function moveGeneratedPrefixAway(source: SourceText, parts: Part[]): void {
  const keptIndex = parts.findLastIndex(({ role }) => role === "kept");
  const kept = parts[keptIndex];
  const prefix = parts.slice(keptIndex + 1);
  if (!kept || prefix.some(({ text, copy }) => copy || /[\n\r]/.test(text))) return;
  const lineStart = startOfLine(kept.text);
  const endsWithIndentation = lineStart > 0 && kept.text.slice(lineStart).trim() === "";
  if (!endsWithIndentation) return;

  // `kept` is code, line breaks and indentation. The code may be empty.
  const code = slicePart(kept, 0, kept.text.trimEnd().length);
  const lineBreaks = slicePart(kept, code.text.length, lineStart);
  const hasCode = code.text !== "";
  const followsStatement = endsAtStatementBoundary(hasCode ? code : parts[keptIndex - 1]);
  const canMove = followsStatement && !(hasCode && source.commentBefore(kept.source!.end));

  parts.length = keptIndex;
  if (canMove) parts.push(code, generatedPart(" "), ...prefix, lineBreaks);
  else parts.push(code, lineBreaks, ...prefix);
}

function endsAtStatementBoundary(part: Part | undefined): boolean {
  if (!part || part.copy) return false;
  // A `}` of the user's may end an expression, as in `a = {}`.
  return (part.role === "kept" ? /[;{]$/ : /[;{}]$/).test(part.text);
}

/** Pads kept code that has moved left. Code that has moved right may stay there, if no room can be made. */
export function alignColumns(source: SourceText, rendered: Rendered): Rendered {
  const parts: Part[] = [];
  for (const part of splitIntoParts(rendered)) {
    const hasCodeOnFirstLine = part.role === "kept" && /^[ \t]*\S/.test(part.text);
    if (hasCodeOnFirstLine) {
      const { start } = part.source!;
      const sourceColumn = start - startOfLine(source.text, start);
      if (columnAfter(parts) > sourceColumn) moveGeneratedPrefixAway(source, parts);
      const padding = " ".repeat(Math.max(0, sourceColumn - columnAfter(parts)));
      parts.push(generatedPart(padding));
    }
    parts.push(part);
  }
  return joinParts(parts);
}
