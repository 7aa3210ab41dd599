// Applies edits to a source. The result is the lowered text, and the segments that say where each part of it is from.
import { lastAtOrBefore } from "../../syntax/lines.ts";
import type { Span } from "../../syntax/nodes.ts";
import type { Copy, Edit, Piece } from "./edits.ts";
import { isInside, isLiteralText, spansWhere, type SourceText } from "../reading/source-text.ts";

/**
 * A span of the lowered text, and where it comes from. Segments are in order and leave no gap. The roles are:
 * - `kept`: the user's text, which matches `source` character for character.
 * - `copy`: the same, but written by a `Copy`, like the condition in a check.
 * - `alias`: the name that the `try.result` at `source` became.
 * - `replacement`: generated text that replaces `source`, like the label for `break if`.
 * - `generated`: any other generated text. Its `source` is its marker, if it has one.
 */
export interface Segment extends Span {
  role: "kept" | "copy" | "alias" | "replacement" | "generated";
  source: Span | undefined;
  /** The copy that the segment is a part of. */
  copy?: Copy;
}

export interface Rendered {
  code: string;
  segments: Segment[];
  /** The offsets at which checks and other generated statements start. A pass that moves text drops this list. */
  statementStarts?: number[];
}

/**
 * Which kinds of layout pieces take effect. A `line` or `softLine` that is turned off becomes a space. A `softLine`
 * lies inside one generated structure, so its space maps to the same marker as the code around it.
 */
export type Layout = Record<"line" | "softLine" | "shift", boolean>;

/** Matches the indentation after each line break, even if it is empty. */
const INDENT_AFTER_LINE_BREAK = /(?<=[\n\r])[ \t]*/g;

/** `edits` must be sorted, as by `Edits.inOrder`. */
export function render(source: SourceText, edits: Edit[], layout: Layout): Rendered {
  const segments: Segment[] = [];
  const statementStarts: number[] = [];
  /** The `shift` pieces that are in effect, outermost first. */
  const shifts: { from: string; to: string }[] = [];
  const literals = layout.shift ? spansWhere(source.file.program, isLiteralText) : [];
  let code = "";

  function write(text: string, role: Segment["role"], origin: Span | undefined, copy?: Copy): void {
    if (text === "") return;
    const last = segments.at(-1);
    const continuesLast = role === "generated" && last?.role === "generated" && last.source === origin;
    if (continuesLast) last.end += text.length;
    else segments.push({ start: code.length, end: code.length + text.length, role, source: origin, copy });
    code += text;
  }

  /** Applies the shifts to an indentation, innermost first. */
  function shiftIndent(indent: string): string {
    return shifts.reduceRight(
      (text, { from, to }) => (text.startsWith(from) ? to + text.slice(from.length) : text),
      indent,
    );
  }

  /** Writes a span of the source without edits, but with its lines reindented by the shifts. */
  function writeSource(start: number, end: number, copy?: Copy): void {
    const role = copy ? "copy" : "kept";
    let offset = start;
    if (shifts.length > 0) {
      for (const match of source.text.slice(start, end).matchAll(INDENT_AFTER_LINE_BREAK)) {
        const indent = match[0];
        const lineStart = start + match.index;
        // An empty line gets no indentation, and the indentation in a template is content.
        if (source.atLineEnd(lineStart) || isInside(literals, lineStart - 1)) continue;
        write(source.text.slice(offset, lineStart), role, { start: offset, end: lineStart }, copy);
        write(shiftIndent(indent), "generated", undefined);
        offset = lineStart + indent.length;
      }
    }
    write(source.text.slice(offset, end), role, { start: offset, end }, copy);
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
      case "replacement":
        return write(piece.text, "replacement", piece.source);
      case "unmapped":
        return write(piece.text, "generated", undefined);
      case "statementStart":
        statementStarts.push(code.length);
        return;
      case "line":
      case "softLine":
        if (layout[piece.kind]) return write(source.lineBreak + shiftIndent(piece.indent), "generated", undefined);
        return write(" ", "generated", piece.kind === "softLine" ? marker : undefined);
      case "shift":
        if (layout.shift) shifts.push(piece);
        return;
      case "unshift":
        shifts.pop();
    }
  }

  /** The edits that start strictly inside the span. That leaves out the edit which removed the span. */
  function editsInside({ start, end }: Span): Edit[] {
    const countUpTo = (offset: number): number => lastAtOrBefore(edits.length, (i) => edits[i]!.start, offset) + 1;
    return edits.slice(countUpTo(start), countUpTo(end - 1));
  }

  /** Writes a span of the source with `spanEdits` applied. */
  function writeEdited(span: Span, spanEdits: Edit[]): void {
    // The source before this offset has been written or replaced.
    let offset = span.start;
    // The edits before this offset belong to text that is written elsewhere, by a `moved` piece.
    let movedUntil = 0;
    for (const edit of spanEdits) {
      const skipsBefore = edit.isDroppedIfCovered ? offset : movedUntil;
      if (edit.start < skipsBefore) continue;
      if (edit.takesInnerEdits) movedUntil = edit.end;
      if (edit.start > offset) writeSource(offset, edit.start);
      for (const piece of edit.pieces) writePiece(piece, edit.marker);
      offset = Math.max(offset, edit.end);
    }
    writeSource(offset, span.end);
  }

  writeEdited({ start: 0, end: source.text.length }, edits);
  return { code, segments, statementStarts };
}
