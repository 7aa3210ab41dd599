import type { Span } from "../syntax/nodes.ts";
import type { Edit, Piece, Purpose } from "./edits.ts";
import { isInside, isLiteralText, spansWhere, type SourceText } from "./source-text.ts";

/**
 * A stretch of the lowered text, and where it comes from. Segments are in order and leave no gap.
 * - `kept` and `copy` match `source` character for character.
 * - `standIn` and `generated` are ours; `source` is what they replace, or their marker.
 */
export interface Segment extends Span {
  role: "kept" | "copy" | "standIn" | "generated";
  source: Span | undefined;
  /** For a copy: see `Copy`. */
  copies: number;
}

export interface Rendered {
  code: string;
  segments: Segment[];
}

export function render(source: SourceText, edits: Edit[], purpose: Purpose): Rendered {
  const segments: Segment[] = [];
  const shifts: { from: string; to: string }[] = [];
  const literals = purpose === "eject" ? spansWhere(source.file.program, isLiteralText) : [];
  let code = "";

  function write(text: string, role: Segment["role"], origin: Span | undefined, copies = 0): void {
    if (text === "") return;
    const last = segments.at(-1);
    if (role === "generated" && last?.role === role && last.source === origin) last.end += text.length;
    else segments.push({ start: code.length, end: code.length + text.length, role, source: origin, copies });
    code += text;
  }

  function shifted(indent: string): string {
    return shifts.reduceRight(
      (text, { from, to }) => (text.startsWith(from) ? to + text.slice(from.length) : text),
      indent,
    );
  }

  function writeSource(start: number, end: number, role: "kept" | "copy", copies = 0): void {
    if (shifts.length > 0) {
      const base = start;
      for (const { 0: indent, index } of source.text.slice(start, end).matchAll(/(?<=[\n\r])[ \t]*/g)) {
        const lineStart = base + index;
        if (source.atLineEnd(lineStart) || isInside(literals, lineStart - 1)) continue;
        write(source.text.slice(start, lineStart), role, { start, end: lineStart }, copies);
        write(shifted(indent), "generated", undefined);
        start = lineStart + indent.length;
      }
    }
    write(source.text.slice(start, end), role, { start, end }, copies);
  }

  function writePiece(piece: Piece, marker: Span | undefined): void {
    if (typeof piece === "string") return write(piece, "generated", marker);
    switch (piece.kind) {
      case "copy":
        return writeSource(piece.start, piece.end, "copy", piece.copies);
      case "standIn":
        return write(piece.text, "standIn", piece.source);
      case "unmapped":
        return write(piece.text, "generated", undefined);
      case "line":
        return write(purpose === "run" ? " " : source.lineBreak + shifted(piece.indent), "generated", undefined);
      case "shift":
        if (purpose === "eject") shifts.push(piece);
        return;
      case "unshift":
        shifts.pop();
    }
  }

  let position = 0;
  for (const { start, end, pieces, marker, yields } of edits) {
    if (yields && start < position) continue;
    if (start > position) writeSource(position, start, "kept");
    for (const piece of pieces) writePiece(piece, marker);
    position = Math.max(position, end);
  }
  writeSource(position, source.text.length, "kept");
  return { code, segments };
}
