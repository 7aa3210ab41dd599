// Saves the comments and line breaks of source text that lowering removes.
//
// Use `commentsAndLines` where the later lines must keep their numbers, as in the `run` style. Use `commentsOnly` for
// ejected text, which people read, and where the line breaks of removed text would be clutter.
import { hasLineBreak } from "../../syntax/lines.ts";
import type { Span } from "../../syntax/nodes.ts";
import type { SourceText } from "../reading/source-text.ts";
import { soleCopy, line, type Piece } from "./edits.ts";

/** The line breaks in `text`. The last one keeps the indentation that follows it. */
function lineBreaksIn(text: string): string[] {
  if (!hasLineBreak(text)) return [];
  const breaks = [...text.matchAll(/(\r\n|[\n\r\u2028\u2029])[ \t]*/g)];
  return breaks.map(([withIndent, alone], index) => (index === breaks.length - 1 ? withIndent : alone!));
}

/** The comments and all line breaks of a removed span. */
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

/**
 * The comments of a removed span. Only a `//` comment is followed by a line break. `except` lists comments to leave
 * out. They are matched by identity, so they must be the objects that `source` returned, and not equal spans.
 */
export function commentsOnly(source: SourceText, { start, end }: Span, except: Span[] = []): Piece[] {
  return source
    .commentsIn(start, end)
    .filter((comment) => !except.includes(comment))
    .flatMap((comment) => [soleCopy(comment), comment.isLine ? line(source.indentAt(end)) : " "]);
}
