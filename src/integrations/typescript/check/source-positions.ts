import { exactSourceOf, Lines, segmentAt, type Lowered } from "../../../text/index.ts";

/** Lines and columns count from 0, as in a source map. Gives nothing for text that stands for no part of the source. */
export type ToSource = (line: number, column: number) => [line: number, column: number] | undefined;

export function sourcePositionsOf(lowered: Lowered): ToSource {
  const [loweredLines, sourceLines] = [new Lines(lowered.code), new Lines(lowered.source)];
  return (loweredLine, loweredColumn) => {
    const start = loweredLines.starts[loweredLine]! + loweredColumn;
    const span = exactSourceOf(lowered, { start, end: start }) ?? segmentAt(lowered, start).source;
    if (!span) return undefined;
    const { line, column } = sourceLines.positionAt(span.start);
    return [line - 1, column];
  };
}
