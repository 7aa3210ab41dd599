import { Lines } from "../../syntax/lines.ts";
import type { Span, SpanEdge } from "../../syntax/nodes.ts";
import type { Rendered, Segment } from "../edits/render.ts";
import { isExact, segmentAt, segmentsIn, findSegmentBackwards, sourceOffsetIn } from "./segments.ts";

/** The spans of one statement in the source and in the lowered text. */
export interface SpanPair {
  source: Span;
  lowered: Span;
}

/**
 * Maps offsets and spans of the lowered text to the source. Unless its comment says otherwise, a method returns
 * `undefined` for generated code. See `Segment` for the roles of segments.
 */
export class ToSource {
  readonly #rendered: Rendered;
  readonly #source: string;
  #lines: { lowered: Lines; source: Lines } | undefined;

  constructor(rendered: Rendered, source: string) {
    this.#rendered = rendered;
    this.#source = source;
  }

  /** For a `"start"`, the segment of the character after `offset`. For an `"end"`, that of the character before it. */
  #segmentAtEdge(offset: number, edge: SpanEdge): Segment {
    return segmentAt(this.#rendered, edge === "start" ? offset : offset - 1);
  }

  /** The part of the segment's text that lies in `span`. */
  #overlapText(segment: Segment, span: Span): string {
    return this.#rendered.code.slice(Math.max(segment.start, span.start), Math.min(segment.end, span.end));
  }

  /** Maps the start or the end of a token. The name that a `try.result` became counts as the user's text. */
  offset(offset: number, edge: SpanEdge): number | undefined {
    const segment = this.#segmentAtEdge(offset, edge);
    return isExact(segment) || segment.role === "alias" ? sourceOffsetIn(segment, offset) : undefined;
  }

  /** Like `offset`, but generated code maps to the marker that produced it, if it has one. */
  origin(offset: number, edge: SpanEdge): number | undefined {
    const segment = this.#segmentAtEdge(offset, edge);
    return isExact(segment) ? sourceOffsetIn(segment, offset) : segment.source?.[edge];
  }

  /** Like `origin`, for a position in a source map. Lines and columns count from 0. */
  position(line: number, column: number): [line: number, column: number] | undefined {
    this.#lines ??= { lowered: new Lines(this.#rendered.code), source: new Lines(this.#source) };
    const start = this.#lines.lowered.starts[line]! + column;
    const offset = this.exact({ start, end: start })?.start ?? this.origin(start, "start");
    if (offset === undefined) return undefined;
    const position = this.#lines.source.positionAt(offset);
    return [position.line - 1, position.column];
  }

  /** Maps a span only if it lies within one segment of the user's text. An edit there is an edit of the source. */
  exact({ start, end }: Span): Span | undefined {
    // An empty span between two segments may belong to either.
    const candidates = [this.#segmentAtEdge(start, "start"), this.#segmentAtEdge(start, "end")];
    const segment = candidates.find(
      (candidate) => isExact(candidate) && candidate.start <= start && end <= candidate.end,
    );
    if (!segment) return undefined;
    return { start: sourceOffsetIn(segment, start), end: sourceOffsetIn(segment, end) };
  }

  /**
   * Maps a span that may hold generated code, such as whole forms. The result ends with the user's last text in it.
   *
   * The span must start in the user's text or right after a statement, or be exactly one replacement. With
   * `coversStatements` it may start anywhere, and the result starts at the user's first code or the first replacement.
   */
  span(span: Span, coversStatements = false): Span | undefined {
    const segments = segmentsIn(this.#rendered, span);
    const first = coversStatements ? segments.find((segment) => this.#mayStartStatements(segment, span)) : segments[0];
    if (!first) return undefined;
    if (first.role === "generated") return this.#endOfPrecedingStatement(first, span);
    if (first.copy) return mapSpanInCopy(segments.slice(segments.indexOf(first)), span);

    const isWholeSegment = first.start === span.start && first.end === span.end;
    if (first.role === "replacement" && !coversStatements && !isWholeSegment) return undefined;

    // If segments were skipped, so are the white space and the `}` that come before the first statement.
    const skippedLength = first === segments[0] ? 0 : this.#overlapText(first, span).search(/[^\s}]/);
    const start = first.role === "kept" ? sourceOffsetIn(first, span.start) + skippedLength : first.source!.start;
    const last = segments.findLast((segment) => segment === first || this.#isUserTextInPlace(segment, span))!;
    const end = last.role === "kept" ? sourceOffsetIn(last, span.end) : last.source!.end;
    return { start, end: Math.max(start, end) };
  }

  /** Whether the segment's part in `span` stands for code of the user's. White space and braces do not count. */
  #mayStartStatements(segment: Segment, span: Span): boolean {
    if (segment.role === "kept") return /[^\s{}]/.test(this.#overlapText(segment, span));
    if (segment.role === "replacement") return segment.start >= span.start;
    return segment.role === "alias";
  }

  /** Whether the segment's part in `span` is the user's text, is no copy, and is more than white space. */
  #isUserTextInPlace(segment: Segment, span: Span): boolean {
    if (segment.role === "kept") return this.#overlapText(segment, span).trim() !== "";
    return segment.role === "alias" && !segment.copy;
  }

  /**
   * A tool reports what a statement lacks, such as a semicolon, just after that statement. There a `generated` line
   * break or semicolon may start. Such a span maps to the statement's end, and any other to `undefined`.
   */
  #endOfPrecedingStatement(generated: Segment, span: Span): Span | undefined {
    if (span.start !== generated.start) return undefined;
    const isAtSemicolon = span.start === span.end && this.#rendered.code[span.start] === ";";
    const isAtLineBreak = /^[\r\n]/.test(this.#overlapText(generated, span));
    return isAtSemicolon || isAtLineBreak ? this.exact({ start: span.start, end: span.start }) : undefined;
  }

  /**
   * Like `span`, for a region that an editor shows: the result keeps the blanks at its end, and may be the whole file.
   * Without `allowsReplacement`, the region must start in text that the user wrote.
   */
  region(span: Span, allowsReplacement = true): Span | undefined {
    if (span.start === 0 && span.end === this.#rendered.code.length) return { start: 0, end: this.#source.length };
    const exact = this.exact(span);
    if (exact) return exact;

    const first = this.#segmentAtEdge(span.start, "start");
    if (!allowsReplacement && !isExact(first)) return undefined;
    const mapped = this.span(span);
    if (!mapped) return undefined;

    const last = this.#segmentAtEdge(span.end, "end");
    const endWithBlanks = first.role === "kept" && last.role === "kept" ? sourceOffsetIn(last, span.end) : 0;
    return { start: mapped.start, end: Math.max(mapped.end, endWithBlanks) };
  }

  /** The source spans of the kept text within `span`. */
  keptParts(span: Span): Span[] {
    return segmentsIn(this.#rendered, span)
      .filter(({ role }) => role === "kept")
      .map((segment) => ({ start: sourceOffsetIn(segment, span.start), end: sourceOffsetIn(segment, span.end) }))
      .filter(({ start, end }) => start < end);
  }

  /** The source end of the last kept segment that ends at or before `offset`, or 0 if there is none. */
  keptEndBefore(offset: number): number {
    const kept = findSegmentBackwards(this.#rendered, offset, ({ role, end }) => role === "kept" && end <= offset);
    return kept?.source!.end ?? 0;
  }

  /**
   * Maps the start of an edit. Besides the user's text, an edit may start at one of `forms`, at generated code that
   * opens a statement, or in generated blanks, which are skipped.
   */
  editStart(offset: number, forms: SpanPair[]): number | undefined {
    const { code } = this.#rendered;
    const form = forms.find(({ lowered }) => lowered.start === offset);
    if (form) return form.source.start;
    if (offset >= code.length) return this.#source.length;

    const segment = this.#segmentAtEdge(offset, "start");
    const { role, start, end, source } = segment;
    if (isExact(segment)) return sourceOffsetIn(segment, offset);
    if (code.slice(offset, end).trim() === "") return this.editStart(end, forms);
    if (offset > start || !source) return undefined;
    if (role === "alias") return source.start;

    // Generated code counts only if it opens its statement. Then only blanks lie between its marker and the user's text
    // before it. A check does not count: in `try load();`, all of `load();` lies between the marker and the check.
    const keptEnd = this.keptEndBefore(start);
    const between =
      keptEnd <= source.start ? this.#source.slice(keptEnd, source.start) : this.#source.slice(source.end, keptEnd);
    return between.trim() === "" ? source.start : undefined;
  }

  /** Maps the end of an edit. Besides the user's text, an edit may end with one of `forms`, or in generated blanks. */
  editEnd(offset: number, forms: SpanPair[]): number | undefined {
    const form = forms.find(({ lowered }) => lowered.end === offset);
    if (form) return form.source.end;
    if (offset === 0) return 0;

    const segment = this.#segmentAtEdge(offset, "end");
    if (isExact(segment)) return sourceOffsetIn(segment, offset);
    if (segment.role === "alias") return offset === segment.end ? segment.source!.end : undefined;

    const generatedText = this.#rendered.code.slice(segment.start, offset);
    if (generatedText.trim() !== "") return undefined;
    const endBeforeBlanks = this.editEnd(segment.start, forms);
    if (endBeforeBlanks === undefined) return undefined;
    // The generated line break before a check stands for the line break that ends the step in the source.
    const lineBreak = /^\r?\n/.exec(generatedText)?.[0] ?? "";
    return this.#source.startsWith(lineBreak, endBeforeBlanks) ? endBeforeBlanks + lineBreak.length : endBeforeBlanks;
  }
}

/** Maps a span that starts in a copy. `segments` are those of the span. The result ends where that copy ends. */
function mapSpanInCopy(segments: Segment[], span: Span): Span {
  const first = segments[0]!;
  const afterCopy = segments.findIndex((segment) => !segment.copy || segment.source!.start < first.source!.start);
  const last = afterCopy < 0 ? segments.at(-1)! : segments[afterCopy - 1]!;
  return { start: sourceOffsetIn(first, span.start), end: sourceOffsetIn(last, span.end) };
}
