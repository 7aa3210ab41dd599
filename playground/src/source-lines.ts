import { Lines, type Lowered } from "../../src/text/index.ts";

export type ToSourceLine = (compiledLine: number) => number;

/**
 * Compiling keeps each line. But a condition with a function or template that spans lines cannot be copied onto one,
 * and the lines that its copies add count as the line of their check.
 */
export function sourceLinesOf(lowered: Lowered): ToSourceLine {
  let addedLines: number[] | undefined;
  const findAddedLines = (): number[] => {
    const lines = new Lines(lowered.code);
    return lowered.copiesIn({ start: 0, end: lowered.code.length }).flatMap(({ start, end }) => {
      const first = lines.positionAt(start).line;
      const last = lines.positionAt(end).line;
      return Array.from({ length: last - first }, (_, index) => first + index + 1);
    });
  };
  return (line) => {
    addedLines ??= findAddedLines();
    return line - addedLines.filter((added) => added <= line).length;
  };
}
