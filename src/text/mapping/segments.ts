// Look-ups in the segments of rendered text. They are private to the core: no integration sees a segment.
import { lastAtOrBefore } from "../../syntax/lines.ts";
import type { Span } from "../../syntax/nodes.ts";
import type { Rendered, Segment } from "../edits/render.ts";

/** Whether the segment matches its source character for character. */
export const isExact = ({ role }: Segment): boolean => role === "kept" || role === "copy";

function segmentIndexAt({ segments }: Rendered, offset: number): number {
  const index = lastAtOrBefore(segments.length, (i) => segments[i]!.start, offset);
  return Math.max(0, index);
}

/** The segment that holds the character at `offset`. An offset outside the text gets the first or the last one. */
export function segmentAt(rendered: Rendered, offset: number): Segment {
  return rendered.segments[segmentIndexAt(rendered, offset)]!;
}

/** The segments that overlap the span. For an empty span, that is the segment at its offset. */
export function segmentsIn(rendered: Rendered, { start, end }: Span): Segment[] {
  const lastOffset = Math.max(start, end - 1);
  return rendered.segments.slice(segmentIndexAt(rendered, start), segmentIndexAt(rendered, lastOffset) + 1);
}

/** Searches backwards for a segment that passes `test`, starting with the segment at `offset`. */
export function findSegmentBackwards(
  rendered: Rendered,
  offset: number,
  test: (segment: Segment) => boolean,
): Segment | undefined {
  let index = segmentIndexAt(rendered, offset);
  while (index >= 0 && !test(rendered.segments[index]!)) index--;
  return rendered.segments[index];
}

/**
 * Maps an offset in an exact segment or an alias to the source. An offset outside the segment is clamped to it. An
 * alias maps only as a whole, so any offset after its start maps to the end of its `try.result`.
 */
export function sourceOffsetIn(segment: Segment, offset: number): number {
  if (segment.role === "alias") return segment.source![offset > segment.start ? "end" : "start"];
  const clamped = Math.min(Math.max(offset, segment.start), segment.end);
  return segment.source!.start + clamped - segment.start;
}

/** Returns a function that counts how many of the spans hold an offset. The spans may overlap. */
export function createSpanCounter(spans: Span[]): (offset: number) => number {
  const starts = Uint32Array.from(spans, ({ start }) => start).sort();
  const ends = Uint32Array.from(spans, ({ end }) => end).sort();
  const countUpTo = (edges: Uint32Array, offset: number): number =>
    lastAtOrBefore(edges.length, (i) => edges[i]!, offset) + 1;
  // The spans that hold an offset have started by then, and have not ended.
  return (offset) => countUpTo(starts, offset) - countUpTo(ends, offset);
}
