// Puts the user's text back in its original columns, for tools that read lowered text without a source map. The
// lowered text must already have the same lines as the source.
import type { SourceText } from "../reading/source-text.ts";
import { generatedPart, joinParts, splitIntoParts, slicePart, type Part } from "./parts.ts";
import type { Rendered } from "./render.ts";

/** The start of the line that holds `offset`, which by default is the last line. */
function startOfLine(text: string, offset = text.length): number {
  while (offset > 0 && text[offset - 1] !== "\n" && text[offset - 1] !== "\r") offset--;
  return offset;
}

/** The column at which text would start if it were appended to `parts`. */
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
 * If the last line of `parts` holds only indentation and generated code, frees the columns that they take. The
 * generated code moves to the end of the code before it. Where that could join two statements or land in a comment, it
 * stays on its line, and only the indentation is removed.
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
