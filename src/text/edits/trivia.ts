// What becomes of the comments and line breaks in removed text.
import { hasLineBreak } from "../../syntax/lines.ts";
import type { Span } from "../../syntax/nodes.ts";
import type { SourceText } from "../reading/source-text.ts";
import { soleCopy, line, type Piece } from "./edits.ts";

function lineBreaksIn(text: string): string[] {
  if (!hasLineBreak(text)) return [];
  const breaks = [...text.matchAll(/(\r\n|[\n\r\u2028\u2029])[ \t]*/g)];
  return breaks.map(([withIndent, alone], index) => (index === breaks.length - 1 ? withIndent : alone!));
}

/** Keeps the number of lines. */
export function commentsAndLines(source: SourceText, { start, end }: Span): Piece[] {
  const pieces: Piece[] = [];
  let offset = start;
  for (const comment of source.commentsIn(start, end)) {
    pieces.push(...lineBreaksIn(source.text.slice(offset, comment.start)), soleCopy(comment));
    if (!comment.isLine) pieces.push(" ");
    offset = comment.end;
  }
  return [...pieces, ...lineBreaksIn(source.text.slice(offset, end))];
}

/** Breaks a line only where a comment needs it. */
export function commentsOnly(source: SourceText, { start, end }: Span, except: Span[] = []): Piece[] {
  return source
    .commentsIn(start, end)
    .filter((comment) => !except.includes(comment))
    .flatMap((comment) => [soleCopy(comment), comment.isLine ? line(source.indentAt(end)) : " "]);
}
