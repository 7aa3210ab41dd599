// Joins parts of rendered texts into one, so that an editor can reuse the lowered text before and after a change.
import type { Span } from "../../syntax/nodes.ts";
import type { Copy } from "./edits.ts";
import type { Rendered, Segment } from "./render.ts";

/**
 * The part of a rendered text between the source offsets `from` and `to`. Each offset must directly follow a character
 * of kept text, or be an end of the source.
 */
export interface Excerpt {
  rendered: Rendered;
  from: number;
  /** The default is the end of the source. */
  to?: number;
  /** How far the excerpt's source has moved since it was rendered. */
  shift?: number;
}

/** Maps the `from` or `to` of an excerpt to its lowered text. */
function loweredOffsetOfCut({ segments }: Rendered, offset: number): number {
  if (offset === 0) return 0;
  const kept = segments.find(({ role, source }) => role === "kept" && source!.start < offset && offset <= source!.end)!;
  return kept.start + offset - kept.source!.start;
}

const shiftedSpan = ({ start, end }: Span, by: number): Span => ({ start: start + by, end: end + by });

function shiftedCopy({ start, end, copies, step }: Copy, by: number): Copy {
  const shiftedStep = step ? shiftedStepOfCopy(step, by) : undefined;
  return { kind: "copy", start: start + by, end: end + by, copies, step: shiftedStep };
}

function shiftedStepOfCopy({ statement, otherOperands }: NonNullable<Copy["step"]>, by: number): Copy["step"] {
  return {
    statement: statement ? shiftedSpan(statement, by) : undefined,
    otherOperands: otherOperands.map((operand) => shiftedSpan(operand, by)),
  };
}

/**
 * Cuts a segment down to `part`, a span of the lowered text, and moves it in both texts. Only kept segments are ever
 * cut. Those are equally long in both texts, so the same amounts come off their source span.
 */
function relocateSegment(segment: Segment, part: Span, loweredShift: number, sourceShift: number): Segment {
  const { role, copy, source } = segment;
  const startShift = sourceShift + part.start - segment.start;
  const endShift = sourceShift + part.end - segment.end;
  return {
    start: part.start + loweredShift,
    end: part.end + loweredShift,
    role,
    source: source ? { start: source.start + startShift, end: source.end + endShift } : undefined,
    copy: copy ? shiftedCopy(copy, sourceShift) : undefined,
  };
}

function mergeKeptSegments(first: Segment, second: Segment): Segment {
  return { ...first, end: second.end, source: { start: first.source!.start, end: second.source!.end } };
}

/** Joins excerpts whose sources follow each other. */
export function spliceExcerpts(excerpts: Excerpt[]): Rendered {
  const segments: Segment[] = [];
  let code = "";
  for (const { rendered, from, to, shift: sourceShift = 0 } of excerpts) {
    const excerptStart = loweredOffsetOfCut(rendered, from);
    const excerptEnd = to === undefined ? rendered.code.length : loweredOffsetOfCut(rendered, to);
    const loweredShift = code.length - excerptStart;
    const staysInPlace = loweredShift === 0 && sourceShift === 0;

    for (const segment of rendered.segments) {
      const start = Math.max(segment.start, excerptStart);
      const end = Math.min(segment.end, excerptEnd);
      if (start >= end) continue;
      const isReusable = staysInPlace && start === segment.start && end === segment.end;
      const relocated = isReusable ? segment : relocateSegment(segment, { start, end }, loweredShift, sourceShift);

      // Where two excerpts meet in kept text, the whole file would have had a single segment.
      const continuesKeptText = start === excerptStart && relocated.role === "kept" && segments.at(-1)?.role === "kept";
      if (continuesKeptText) segments[segments.length - 1] = mergeKeptSegments(segments.at(-1)!, relocated);
      else segments.push(relocated);
    }
    code += rendered.code.slice(excerptStart, excerptEnd);
  }
  return { code, segments };
}
