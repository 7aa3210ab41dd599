// `@ts-expect-error` above a condition silences only the next line, but the condition is copied to other lines. This
// pass silences those lines too, and adds no line.
import { Lines } from "../../syntax/lines.ts";
import type { Span } from "../../syntax/nodes.ts";
import { insertionAt, type TextEdit } from "../editing/text-edit.ts";
import { isInside, isLiteralText, spansWhere, type SourceText } from "../reading/source-text.ts";
import { generatedPart, joinParts, splitIntoParts, slicePart, type Part } from "./parts.ts";
import type { Rendered } from "./render.ts";

export const TS_DIRECTIVE_NAME = /@ts-(expect-error|ignore)/;
const TS_IGNORE = "@ts-ignore";

/** The span of the directive's name in the comments just above a line, if they have a directive. */
function findDirectiveAbove(source: SourceText, lineStart: number): Span | undefined {
  for (let comment = source.commentBefore(lineStart); comment; comment = source.commentBefore(comment.start)) {
    const match = TS_DIRECTIVE_NAME.exec(source.slice(comment));
    if (!match) continue;
    const start = comment.start + match.index;
    return { start, end: start + match[0].length };
  }
  return undefined;
}

/** Where a comment goes that is to silence a line: at the end of the line above, but before a `//` comment there. */
function directiveOffsetFor(source: SourceText, lineStart: number): number {
  const lineEnd = source.previousLineEnd(lineStart);
  const comment = source.commentBefore(lineEnd);
  return comment?.isLine && comment.end === lineEnd ? comment.start : lineEnd;
}

/** Returns edits in source offsets, in order. The source and the lowered text must have the same line numbers. */
function directiveEditsFor(source: SourceText, { code, segments }: Rendered): TextEdit[] {
  const sourceLines = new Lines(source.text);
  const loweredLines = new Lines(code);
  const literals = spansWhere(source.file.program, (node) => isLiteralText(node) || node.type === "JSXText");
  const editsByStart = new Map<number, TextEdit>();
  for (const segment of segments) {
    if (!segment.copy) continue;
    const originalLine = sourceLines.positionAt(segment.copy.start).line;
    const copyLine = loweredLines.positionAt(segment.start).line;
    const directive = findDirectiveAbove(source, sourceLines.offsetAt(originalLine, 0));
    if (!directive || copyLine === originalLine) continue;

    // The original becomes `@ts-ignore`, since the error that it expected may have left its line.
    editsByStart.set(directive.start, { ...directive, text: TS_IGNORE.padEnd(directive.end - directive.start) });

    const offset = directiveOffsetFor(source, sourceLines.offsetAt(copyLine, 0));
    const isInComment = source
      .commentsIn(0, source.text.length)
      .some(({ start, end }) => start < offset && offset < end);
    if (isInComment || isInside(literals, offset)) continue;
    editsByStart.set(offset, insertionAt(offset, `/* ${TS_IGNORE} */`));
  }
  return [...editsByStart.values()].sort((a, b) => a.start - b.start);
}

/** Applies the edits that start in the source of a kept part. */
function editKeptPart(part: Part, edits: TextEdit[]): Part[] {
  const { start, end } = part.source!;
  const parts: Part[] = [];
  let offsetInPart = 0;
  for (const edit of edits) {
    if (edit.start < start || edit.start >= end) continue;
    parts.push(slicePart(part, offsetInPart, edit.start - start), generatedPart(edit.text));
    offsetInPart = edit.end - start;
  }
  return [...parts, slicePart(part, offsetInPart)];
}

/** Silences each line that holds a copy of silenced code. TypeScript has no directive for less than a line. */
export function extendDirectives(source: SourceText, rendered: Rendered): Rendered {
  if (!TS_DIRECTIVE_NAME.test(source.text)) return rendered;
  const edits = directiveEditsFor(source, rendered);
  const parts = splitIntoParts(rendered).flatMap((part) => (part.role === "kept" ? editKeptPart(part, edits) : [part]));
  return joinParts(parts);
}
