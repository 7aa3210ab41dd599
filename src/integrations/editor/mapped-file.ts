import type { TextSpan } from "typescript";
import {
  exactSourceOf,
  segmentAt,
  sourceOf,
  type FormExtent,
  type Lowered,
  type Segment,
  type Span,
} from "../../text/index.ts";
import { CheckedFile } from "../typescript/checked-file.ts";
import { distinct, toSpan, toTextSpan } from "./editor.ts";

type Side = "left" | "right";

const WORD = /[\p{ID_Continue}$]/u;

/** A file with the syntax, with the ways between its source and its lowered text. */
export class MappedFile extends CheckedFile {
  #homes: Segment[] | undefined;
  #extents: FormExtent[] | undefined;

  constructor(
    lowered: Lowered,
    readonly name: string,
  ) {
    super(lowered);
  }

  get extents(): FormExtent[] {
    return (this.#extents ??= this.lowered.extents());
  }

  isInForm(position: number): boolean {
    return this.extents.some(({ start, end }) => start <= position && position <= end);
  }

  /** For each stretch of the source, the one segment in which requests are asked: for a condition, the first check. */
  get homes(): Segment[] {
    return (this.#homes ??= distinct(
      this.lowered.segments.filter(
        ({ role, copy }) => role !== "generated" && role !== "standIn" && copy?.copies !== 0,
      ),
      ({ source }) => `${source!.start}`,
    ));
  }

  /** The place in the lowered text that has the same character of the user's on this side. */
  offsetBeside(position: number, side: Side): number | undefined {
    const index = side === "left" ? position - 1 : position;
    const home = this.homes.find(({ source }) => source!.start <= index && index < source!.end);
    if (home?.role === "alias") return position === home.source!.end ? home.end : home.start;
    return home && home.start + position - home.source!.start;
  }

  /** A cursor belongs to what it ends, unless a token starts there. */
  offsetOf(position: number): number | undefined {
    const [left, right] = [this.offsetBeside(position, "left"), this.offsetBeside(position, "right")];
    const startsToken = /\S/.test(this.source.charAt(position)) && !WORD.test(this.source.charAt(position - 1));
    if (position === 0) return 0;
    if (position >= this.source.length) return left ?? this.lowered.code.length;
    return startsToken ? (right ?? left) : (left ?? right);
  }

  /** The same, but from one of our keywords it goes back to the user's text. */
  offsetNear(position: number): number {
    return this.offsetOf(position) ?? this.offsetNear(position - 1);
  }

  /** The least stretch of lowered text that holds all of this source. */
  hullOf({ start, end }: Span): Span {
    const inside = this.homes.filter(({ source }) => source!.start < end && start < source!.end);
    const [first, last] = [inside[0], inside.at(-1)];
    if (!first || !last) return { start: this.offsetNear(start), end: this.offsetNear(start) };
    return {
      start: start > first.source!.start ? this.offsetBeside(start, "right")! : first.start,
      end: end < last.source!.end ? this.offsetBeside(end, "left")! : last.end,
    };
  }

  /** The `try.result` that the cursor touches. */
  resultAt(position: number): Span | undefined {
    return this.homes.find(
      ({ role, source }) => role === "alias" && source!.start <= position && position <= source!.end,
    )?.source;
  }

  tokenInSource(span: TextSpan): TextSpan | undefined {
    const source = exactSourceOf(this.lowered, toSpan(span));
    return source && toTextSpan(source);
  }

  stretchInSource(span: TextSpan, mode?: "withoutStandIns"): TextSpan | undefined {
    const { lowered } = this;
    const { start, end } = toSpan(span);
    const whole = start === 0 && end === lowered.code.length && toTextSpan({ start, end: this.source.length });
    const token = whole || this.tokenInSource(span);
    if (token) return token;

    const [first, last] = [segmentAt(lowered, start), segmentAt(lowered, end - 1)];
    if (mode && first.role !== "kept" && first.role !== "copy") return undefined;
    const source = sourceOf(lowered, { start, end });
    // `sourceOf` leaves out blanks at the end.
    const ownEnd = first.role === "kept" && last.role === "kept" ? last.source!.end - (last.end - end) : 0;
    return source && toTextSpan({ start: source.start, end: Math.max(source.end, ownEnd) });
  }

  hasGeneratedName(text: string): boolean {
    return (text.match(/(?<![\w$])_\w+/g) ?? []).some((name) => this.isGeneratedName(name));
  }
}
