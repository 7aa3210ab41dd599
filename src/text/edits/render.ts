import { lastAtOrBefore } from "../../syntax/lines.ts";
import type { Span } from "../../syntax/nodes.ts";
import type { Copy, Edit, Piece } from "./edits.ts";
import { isInside, isLiteralText, spansWhere, type SourceText } from "../reading/source-text.ts";

/**
 * A stretch of the lowered text, and where it comes from. Segments are in order and leave no gap.
 * - `kept` and `copy` match `source` character for character.
 * - An `alias` is the name that the `try.result` in `source` became.
 * - `standIn` and `generated` are ours; `source` is what they replace, or their marker.
 */
export interface Segment extends Span {
  role: "kept" | "copy" | "alias" | "standIn" | "generated";
  source: Span | undefined;
  /** The copy that the segment is a part of. */
  copy?: Copy;
}

export interface Rendered {
  code: string;
  segments: Segment[];
  /** Where checks and other generated statements start. A pass that moves text drops these. */
  statementStarts?: number[];
}

/** Which pieces of these kinds take effect. A line that does not becomes a space. */
export type Layout = Record<"line" | "softLine" | "shift", boolean>;

export function render(source: SourceText, edits: Edit[], layout: Layout): Rendered {
  const segments: Segment[] = [];
  const statementStarts: number[] = [];
  const shifts: { from: string; to: string }[] = [];
  const literals = layout.shift ? spansWhere(source.file.program, isLiteralText) : [];
  let code = "";

  function write(text: string, role: Segment["role"], origin: Span | undefined, copy?: Copy): void {
    if (text === "") return;
    const last = segments.at(-1);
    if (role === "generated" && last?.role === role && last.source === origin) last.end += text.length;
    else segments.push({ start: code.length, end: code.length + text.length, role, source: origin, copy });
    code += text;
  }

  function shifted(indent: string): string {
    return shifts.reduceRight(
      (text, { from, to }) => (text.startsWith(from) ? to + text.slice(from.length) : text),
      indent,
    );
  }

  function writeSource(start: number, end: number, copy?: Copy): void {
    const role = copy ? "copy" : "kept";
    if (shifts.length > 0) {
      const base = start;
      for (const { 0: indent, index } of source.text.slice(start, end).matchAll(/(?<=[\n\r])[ \t]*/g)) {
        const lineStart = base + index;
        if (source.atLineEnd(lineStart) || isInside(literals, lineStart - 1)) continue;
        write(source.text.slice(start, lineStart), role, { start, end: lineStart }, copy);
        write(shifted(indent), "generated", undefined);
        start = lineStart + indent.length;
      }
    }
    write(source.text.slice(start, end), role, { start, end }, copy);
  }

  function writePiece(piece: Piece, marker: Span | undefined): void {
    if (typeof piece === "string") return write(piece, "generated", marker);
    switch (piece.kind) {
      case "copy":
        return writeSource(piece.start, piece.end, piece);
      case "alias":
        return write(piece.text, "alias", piece.source, piece.copy);
      case "moved":
        return writeEdited(piece.source, editsInside(piece.source));
      case "standIn":
        return write(piece.text, "standIn", piece.source);
      case "unmapped":
        return write(piece.text, "generated", undefined);
      case "statementStart":
        return void statementStarts.push(code.length);
      case "line":
      case "softLine":
        if (layout[piece.kind]) return write(source.lineBreak + shifted(piece.indent), "generated", undefined);
        return write(" ", "generated", piece.kind === "softLine" ? marker : undefined);
      case "shift":
        if (layout.shift) shifts.push(piece);
        return;
      case "unshift":
        shifts.pop();
    }
  }

  function editsInside({ start, end }: Span): Edit[] {
    const upTo = (offset: number): number => lastAtOrBefore(edits.length, (i) => edits[i]!.start, offset) + 1;
    return edits.slice(upTo(start), upTo(end - 1));
  }

  function writeEdited(span: Span, own: Edit[]): void {
    let position = span.start;
    let takenUntil = 0;
    for (const { start, end, pieces, marker, yields, takesInnerEdits } of own) {
      if (start < (yields ? position : takenUntil)) continue;
      if (takesInnerEdits) takenUntil = end;
      if (start > position) writeSource(position, start);
      for (const piece of pieces) writePiece(piece, marker);
      position = Math.max(position, end);
    }
    writeSource(position, span.end);
  }

  writeEdited({ start: 0, end: source.text.length }, edits);
  return { code, segments, statementStarts };
}
