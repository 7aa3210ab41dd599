// Look-ups in the segments of rendered text, for this folder alone. Outside the core, nothing sees a segment.
import { lastAtOrBefore } from "../../syntax/lines.ts";
import type { Span } from "../../syntax/nodes.ts";
import type { Rendered, Segment } from "../edits/render.ts";

/** Whether the segment matches its source character for character. */
export const isExact = ({ role }: Segment): boolean => role === "kept" || role === "copy";

function indexAt({ segments }: Rendered, offset: number): number {
  return Math.max(
    0,
    lastAtOrBefore(segments.length, (i) => segments[i]!.start, offset),
  );
}

export function segmentAt(rendered: Rendered, offset: number): Segment {
  return rendered.segments[indexAt(rendered, offset)]!;
}

/** Those that hold a part of the span. An empty span has the one that it starts. */
export function segmentsIn(rendered: Rendered, { start, end }: Span): Segment[] {
  return rendered.segments.slice(indexAt(rendered, start), indexAt(rendered, Math.max(start, end - 1)) + 1);
}

/** The nearest that passes the test, from the one at `offset` backwards. */
export function segmentUpTo(rendered: Rendered, offset: number, test: (one: Segment) => boolean): Segment | undefined {
  let index = indexAt(rendered, offset);
  while (index >= 0 && !test(rendered.segments[index]!)) index--;
  return rendered.segments[index];
}

/** The source of an offset in an exact segment or an alias. One outside the segment gives its nearer edge. */
export function sourceOffsetIn(segment: Segment, offset: number): number {
  if (segment.role === "alias") return segment.source![offset > segment.start ? "end" : "start"];
  return segment.source!.start + Math.min(Math.max(offset, segment.start), segment.end) - segment.start;
}

/** Gives a function that counts the spans which hold an offset. They may overlap. */
export function counterOf(spans: Span[]): (offset: number) => number {
  const sorted = (edge: keyof Span): Uint32Array => Uint32Array.from(spans, (span) => span[edge]).sort();
  const [starts, ends] = [sorted("start"), sorted("end")];
  const upTo = (edges: Uint32Array, offset: number): number => lastAtOrBefore(edges.length, (i) => edges[i]!, offset);
  return (offset) => upTo(starts, offset) - upTo(ends, offset);
}
