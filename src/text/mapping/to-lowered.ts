import { lastAtOrBefore } from "../../syntax/lines.ts";
import type { Span, SpanEdge } from "../../syntax/nodes.ts";
import { isDuplicate } from "../edits/edits.ts";
import type { Rendered, Segment } from "../edits/render.ts";
import type { FormExtent } from "./extents.ts";
import { createSpanCounter } from "./segments.ts";

const IDENTIFIER_CHAR = /[\p{ID_Continue}$]/u;

/**
 * Maps offsets and spans of the source to the lowered text.
 *
 * Source text may be written several times. Its _primary_ segment is the one that it maps to: the original if that
 * stayed, or else the first copy. So a condition maps to its first check. A marker such as `try` has no primary
 * segment. The primary segment of a `try.result` is its alias, such as `_result`.
 */
export class ToLowered {
  readonly #rendered: Rendered;
  readonly #source: string;
  /** The primary segments, in source order. */
  readonly #primaries: Segment[] = [];
  /** By the source offset of a form's keyword: the start of the statement that replaces the form. */
  readonly #replacementStarts = new Map<number, number>();
  #countCopiesAt: ((offset: number) => number) | undefined;

  constructor(rendered: Rendered, source: string) {
    this.#rendered = rendered;
    this.#source = source;

    const candidates: Segment[] = [];
    for (const segment of rendered.segments) {
      if (segment.role === "replacement") {
        const keyword = segment.source!.start;
        if (!this.#replacementStarts.has(keyword)) this.#replacementStarts.set(keyword, segment.start);
      } else if (segment.role !== "generated" && !isDuplicate(segment.copy)) {
        candidates.push(segment);
      }
    }

    // The sort is stable, so the first copy of a text comes before the others.
    candidates.sort((a, b) => a.source!.start - b.source!.start);
    let coveredUntil = 0;
    for (const segment of candidates) {
      if (segment.source!.end <= coveredUntil) continue;
      this.#primaries.push(segment);
      coveredUntil = segment.source!.end;
    }
  }

  /** The index of the last primary segment whose source starts at or before `offset`, or -1. */
  #primaryIndexAt(offset: number): number {
    return lastAtOrBefore(this.#primaries.length, (i) => this.#primaries[i]!.source!.start, offset);
  }

  #primaryAt(offset: number): Segment | undefined {
    const primary = this.#primaries[this.#primaryIndexAt(offset)];
    return primary && offset < primary.source!.end ? primary : undefined;
  }

  /**
   * Maps the start or the end of a span. The two sides of an offset may be far apart in the lowered text, so a
   * `"start"` follows the character after it, and an `"end"` the character before it. Returns `undefined` if lowering
   * has removed that character. An offset inside a `try.result` maps to the start of the name that it became.
   */
  offset(offset: number, edge: SpanEdge): number | undefined {
    const primary = this.#primaryAt(edge === "start" ? offset : offset - 1);
    if (!primary) return undefined;
    // An alias is spelled differently from `try.result`, so only its two ends correspond.
    if (primary.role === "alias") return offset === primary.source!.end ? primary.end : primary.start;
    return primary.start + offset - primary.source!.start;
  }

  /** Maps a statement or an expression. An edge at removed text, such as `try`, follows the character outside it. */
  span({ start, end }: Span): Span {
    return {
      start: this.offset(start, "start") ?? this.offset(start, "end") ?? 0,
      end: this.offset(end, "end") ?? this.offset(end, "start") ?? 0,
    };
  }

  /** Maps an editor's cursor. The cursor goes with the text on its left, unless a token starts at it. */
  cursor(offset: number): number | undefined {
    if (offset === 0) return 0;
    const left = this.offset(offset, "end");
    if (offset >= this.#source.length) return left ?? this.#rendered.code.length;

    const right = this.offset(offset, "start");
    const startsToken =
      /\S/.test(this.#source.charAt(offset)) && !IDENTIFIER_CHAR.test(this.#source.charAt(offset - 1));
    return startsToken ? (right ?? left) : (left ?? right);
  }

  /** Like `cursor`, but a cursor in a condition that uses `try.result` maps to one offset at each check. */
  cursors(offset: number): number[] {
    const mapped = this.cursor(offset);
    if (mapped === undefined) return [];
    const neighbours = [this.#primaryAt(offset), this.#primaryAt(offset - 1)];
    const primary = neighbours.find((segment) => segment && segment.start <= mapped && mapped <= segment.end);
    if (!primary?.copy?.step) return [mapped];

    // Aliases differ in length from check to check, so a cursor at the end stays at the end.
    const isAtEnd = mapped === primary.end;
    return this.#rendered.segments
      .filter(({ role, source }) => role === primary.role && source!.start === primary.source!.start)
      .map(({ start, end }) => (isAtEnd ? end : start + mapped - primary.start));
  }

  /** Like `cursor`, but a cursor inside one of our keywords moves back to the nearest text of the user's. */
  cursorNear(offset: number): number {
    return this.cursor(offset) ?? this.cursorNear(offset - 1);
  }

  /** The smallest span of the lowered text that holds everything in the source span, even text that has moved. */
  enclosingSpan({ start, end }: Span): Span {
    const overlapping = this.#primaries
      .slice(Math.max(0, this.#primaryIndexAt(start)), this.#primaryIndexAt(end - 1) + 1)
      .filter(({ source }) => start < source!.end);
    overlapping.sort((a, b) => a.start - b.start);
    const first = overlapping[0];
    const last = overlapping.at(-1);
    if (!first || !last) return { start: this.cursorNear(start), end: this.cursorNear(start) };
    return {
      start: start > first.source!.start ? this.offset(start, "start")! : first.start,
      end: end < last.source!.end ? this.offset(end, "end")! : last.end,
    };
  }

  /** The start of the statement that a form becomes. Returns `undefined` if nothing replaces a removed keyword. */
  formStart({ start, keyword }: FormExtent): number | undefined {
    return this.#replacementStarts.get(keyword) ?? this.offset(start, "start");
  }

  /** The source span of the `try.result` that a cursor touches, if there is one. */
  resultAt(offset: number): Span | undefined {
    const neighbours = [this.#primaryAt(offset - 1), this.#primaryAt(offset)];
    return neighbours.find((segment) => segment?.role === "alias")?.source;
  }

  /** Whether a cursor touches source text that lowering copies, such as the test of a `repeat`. */
  isRepeatedAt(offset: number): boolean {
    this.#countCopiesAt ??= createSpanCounter(
      this.#rendered.segments.map(({ copy }) => copy).filter((copy) => copy !== undefined),
    );
    return this.#countCopiesAt(offset) + this.#countCopiesAt(offset - 1) > 0;
  }
}
