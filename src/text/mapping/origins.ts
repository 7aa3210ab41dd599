// Finds the spans of the lowered text that come from a keyword, or from a span of the source.
import { appendTo } from "../../collections.ts";
import type { Span } from "../../syntax/nodes.ts";
import type { Rendered, Segment } from "../edits/render.ts";
import { isExact } from "./segments.ts";

/**
 * The code that each keyword generated, by the keyword's offset. A check is one span, with all that it copies: a `try`
 * gets `if (stop) break _breakIf;`, although `stop` comes from the condition.
 */
export function generatedSpansByKeyword({ code, segments }: Rendered): Map<number, Span[]> {
  const generated = new Map<number, Span[]>();
  let lastKeptEnd = 0;
  /** The span that a copy belongs to: that of the generated code before it. */
  let openSpan: Span | undefined;
  /** Where a copy starts that has no generated code before it, like the loop's update for a `continue>`. */
  let leadingCopyStart: number | undefined;

  function extendOrStartSpan({ source, start, end }: Segment, spanStart = start): Span {
    // The keyword's last span grows until kept text comes in between.
    const lastSpan = generated.get(source!.start)?.at(-1);
    if (lastSpan && lastSpan.start >= lastKeptEnd) {
      lastSpan.end = end;
      return lastSpan;
    }
    const span = { start: end - code.slice(spanStart, end).trimStart().length, end };
    appendTo(generated, source!.start, span);
    return span;
  }

  for (const segment of segments) {
    const { role, source, copy, start, end } = segment;
    if (role === "alias") appendTo(generated, source!.start, { start, end });

    if (role === "kept") {
      lastKeptEnd = end;
      openSpan = undefined;
      leadingCopyStart = undefined;
    } else if (copy) {
      if (openSpan) openSpan.end = end;
      else leadingCopyStart ??= start;
    } else if (source && role !== "alias") {
      openSpan = extendOrStartSpan(segment, leadingCopyStart);
      leadingCopyStart = undefined;
    }
  }
  return generated;
}

/** What a span of the source became: one span if it stayed or moved, and one for each copy if it was copied. */
export function loweredSpansOf({ segments }: Rendered, span: Span): Span[] {
  const spans: Span[] = [];
  let openSpan: Span | undefined;
  for (const segment of segments) {
    // Indentation and the like has no source, and does not end a span.
    if (!segment.source) continue;
    const part = partFrom(segment, span);
    if (!part) {
      openSpan = undefined;
    } else if (openSpan) {
      openSpan.end = part.end;
    } else {
      openSpan = part;
      spans.push(part);
    }
  }
  return spans;
}

/** The part of a segment that comes from a span of the source, if any does. */
function partFrom(segment: Segment, span: Span): Span | undefined {
  const source = segment.source!;
  if (source.end <= span.start || span.end <= source.start) return undefined;
  if (!isExact(segment)) return { start: segment.start, end: segment.end };
  return {
    start: segment.start + Math.max(0, span.start - source.start),
    end: segment.end - Math.max(0, source.end - span.end),
  };
}
