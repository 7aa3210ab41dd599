// Decides whether a block pays. It must be *dense*: a reader who is anywhere in it has a check nearby, and a reviewer
// gets few re-indented lines for each guard that goes. docs/convert.md says how the limits were chosen.
import type { Span } from "../../../text/index.ts";
import type { SourceText } from "../../../text/tree.ts";
import type { Guard } from "./guards.ts";

const MAX_LINES_PER_GUARD = 10;
/** This limit holds between two checks, and also before the first and after the last. */
const MAX_LINES_WITHOUT_CHECK = 15;
/** Minified code would count as dense, since it has so few lines. */
const MAX_LINE_LENGTH = 1000;

/** Whether two offsets are close enough to have no check between them. */
export function isShortStretch(source: SourceText, start: number, end: number): boolean {
  const isMinified = source.lineLengthAt(start) > MAX_LINE_LENGTH;
  return !isMinified && source.lineAt(end) - source.lineAt(start) <= MAX_LINES_WITHOUT_CHECK;
}

/** Whether a block around `span` would be dense. The guards must lie in the span, in source order. */
export function isDense(source: SourceText, guards: Guard[], span: Span): boolean {
  let lineCount = 0;
  let stretchStart = span.start;
  for (const { path } of guards) {
    const { start, end } = source.visibleSpanOf(path.node);
    if (!isShortStretch(source, stretchStart, start)) return false;
    lineCount += source.lineAt(start) - source.lineAt(stretchStart);
    // The guard's own line goes.
    if (source.startsLine(start)) lineCount--;
    stretchStart = end;
  }
  lineCount += source.lineAt(span.end) - source.lineAt(stretchStart) + 1;
  return isShortStretch(source, stretchStart, span.end) && lineCount <= guards.length * MAX_LINES_PER_GUARD;
}
