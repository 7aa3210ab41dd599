// `@ts-expect-error` above a condition silences only the next line, but the condition is copied to other lines.
import { Lines } from "../../syntax/lines.ts";
import type { Span } from "../../syntax/nodes.ts";
import { isInside, isLiteralText, spansWhere, type SourceText } from "../reading/source-text.ts";
import { generated, joinParts, partsOf, slicePart, type Part } from "./parts.ts";
import type { Rendered } from "./render.ts";
import type { TextEdit } from "../editing/text-edit.ts";

const DIRECTIVE = /@ts-(expect-error|ignore)/;
const IGNORE = "@ts-ignore";

function directiveAbove(source: SourceText, lineStart: number): Span | undefined {
  for (let comment = source.commentBefore(lineStart); comment; comment = source.commentBefore(comment.start)) {
    const found = DIRECTIVE.exec(source.slice(comment));
    if (found) return { start: comment.start + found.index, end: comment.start + found.index + found[0].length };
  }
  return undefined;
}

function changesFor(source: SourceText, { code, segments }: Rendered): TextEdit[] {
  const [lines, loweredLines] = [new Lines(source.text), new Lines(code)];
  const literals = spansWhere(source.file.program, (node) => isLiteralText(node) || node.type === "JSXText");
  const changes = new Map<number, TextEdit>();
  for (const { copy, start } of segments) {
    const line = copy && lines.positionAt(copy.start).line;
    const directive = line && directiveAbove(source, lines.offsetAt(line, 0));
    const landsOn = loweredLines.positionAt(start).line;
    if (!directive || landsOn === line) continue;
    // The original becomes `@ts-ignore`, since the error that it expected may have left its line.
    changes.set(directive.start, { ...directive, text: IGNORE.padEnd(directive.end - directive.start) });

    const lineEnd = source.previousLineEnd(lines.offsetAt(landsOn, 0));
    const comment = source.commentBefore(lineEnd);
    const at = comment?.isLine && comment.end === lineEnd ? comment.start : lineEnd;
    const isInComment = source.commentsIn(0, source.text.length).some(({ start, end }) => start < at && at < end);
    if (!isInside(literals, at) && !isInComment) changes.set(at, { start: at, end: at, text: `/* ${IGNORE} */` });
  }
  return [...changes.values()].sort((a, b) => a.start - b.start);
}

/** Silences each line with such a copy. TypeScript has no directive for less than a line. */
export function extendDirectives(source: SourceText, rendered: Rendered): Rendered {
  if (!DIRECTIVE.test(source.text)) return rendered;
  const changes = changesFor(source, rendered);
  const parts = partsOf(rendered).flatMap((part) => {
    if (part.role !== "kept") return part;
    const { start, end } = part.source!;
    const cut: Part[] = [];
    let position = 0;
    for (const change of changes.filter((one) => start <= one.start && one.start < end)) {
      cut.push(slicePart(part, position, change.start - start), generated(change.text));
      position = change.end - start;
    }
    return [...cut, slicePart(part, position)];
  });
  return joinParts(parts);
}
