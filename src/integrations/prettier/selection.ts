// Prettier formats a selection by cutting it out, but a part of a form means something else alone. So the whole file is
// formatted, and the selected statements are taken from the result. They are found there by their index in the file's
// *outline*, which is the tree of its statements (outline.ts).
import type { Span } from "../../text/index.ts";
import { isInside, isLiteralText, spansWhere, type AnalyzedFile } from "../../text/tree.ts";
import { haveSameOutline, outlineOf, type OutlineEntry } from "./outline.ts";

type SiblingRange = [first: OutlineEntry, last: OutlineEntry];

/** Returns the innermost statements that hold all the selected code, or `undefined` if it touches no statement. */
function findSelectedStatements(parent: OutlineEntry, selection: Span): SiblingRange | undefined {
  const touched = parent.children.filter(({ start, end }) => start < selection.end && selection.start < end);
  const first = touched[0];
  const last = touched.at(-1);
  if (!first || !last) return parent.parent ? [parent, parent] : undefined;

  const isCovered = first.start <= selection.start && selection.end <= last.end;
  if (first === last && isCovered) return findSelectedStatements(first, selection);
  // Any other parent has code of its own between its children, such as the test of an `if`.
  const isStatementList = parent.type === "Program" || parent.type === "BlockStatement";
  return isStatementList || isCovered ? [first, last] : [parent, parent];
}

/**
 * Yields the range and then ever wider ones, since a range cannot always be replaced alone. The next statement may need
 * a leading semicolon, or formatting may have moved a comment across the edge of the range.
 */
function* wideningRanges([first, last]: SiblingRange): Generator<SiblingRange> {
  yield [first, last];
  if (!first.parent) return;
  const siblings = first.parent.children;
  const before = siblings[siblings.indexOf(first) - 1];
  const after = siblings[siblings.indexOf(last) + 1];
  if (after) yield [first, after];
  if (before) yield [before, last];
  if (before && after) yield [before, after];
  yield* wideningRanges([first.parent, first.parent]);
}

/** The indentation of each line but the first, unless the line is blank. */
const LATER_LINE_INDENT = /(?<=\n)[ \t]*(?=\S)/g;

/** Returns the text of `span`, indented for a first line that has `newIndent`. */
function reindentSpan({ source }: AnalyzedFile, span: Span, newIndent: string): string {
  const oldIndent = source.indentAt(span.start);
  const literals = spansWhere(source.file.program, isLiteralText);
  const comments = source.commentsIn(span.start, span.end);
  return source.slice(span).replace(LATER_LINE_INDENT, (lineIndent: string, index: number) => {
    const lineBreak = span.start + index - 1;
    // Within a block comment, only the lines that start with `*` are aligned with the code.
    const isFreeText = isInside(comments, lineBreak) && source.text[lineBreak + 1 + lineIndent.length] !== "*";
    if (isFreeText || isInside(literals, lineBreak)) return lineIndent;
    // A line that stands further left than the first one keeps that distance.
    const outdent = Math.max(0, oldIndent.length - lineIndent.length);
    return newIndent.slice(0, Math.max(0, newIndent.length - outdent)) + lineIndent.slice(oldIndent.length);
  });
}

/** Returns the same string for files that have the same comments, in any order and with any white space. */
function serializeComments({ source }: AnalyzedFile): string {
  const comments = source.commentsIn(0, source.text.length);
  return comments
    .map((comment) => source.slice(comment).replace(/\s/g, ""))
    .sort()
    .join("\n");
}

/** Removes white space, and the parentheses, commas and semicolons that Prettier adds or drops as it lays out code. */
const withoutSpaceAndPunctuation = (text: string): string => text.replace(/[\s(),;]/g, "");

interface Formatter {
  /** Returns `undefined` if the text is broken or has no form. */
  tryAnalyze: (text: string) => AnalyzedFile | undefined;
  format: (text: string) => Promise<string>;
}

/**
 * Returns the whole source, with its selected statements as they are in `formatted`. The source stays unchanged if no
 * range of statements can be replaced safely.
 */
export async function formatSelection(
  original: AnalyzedFile,
  formatted: AnalyzedFile,
  selection: Span,
  { tryAnalyze, format }: Formatter,
): Promise<string> {
  const { source } = original;
  const originalOutline = outlineOf(original);
  const formattedOutline = outlineOf(formatted);
  const program = originalOutline[0]!;
  const trimmed = { start: source.afterSpace(selection.start), end: source.beforeSpace(selection.end) };
  const selected = findSelectedStatements(program, trimmed.start < trimmed.end ? trimmed : selection);
  // Another plugin may have added statements.
  if (!selected || originalOutline.length !== formattedOutline.length) return source.text;

  const toFormatted = (statement: OutlineEntry): OutlineEntry => formattedOutline[originalOutline.indexOf(statement)]!;
  const originalComments = serializeComments(original);
  for (const [first, last] of wideningRanges(selected)) {
    const formattedSpan = { start: toFormatted(first).start, end: toFormatted(last).end };
    const replacement = reindentSpan(formatted, formattedSpan, source.indentAt(first.start));
    const text = source.text.slice(0, first.start) + replacement + source.text.slice(last.end);
    if (text === source.text) return text;
    const candidate = tryAnalyze(text);
    if (!candidate || serializeComments(candidate) !== originalComments) continue;
    // The replacement must not join statements or change a check. The two outlines differ if another plugin reorders
    // statements, and a range that holds all of the reordered ones then has the outline of the formatted text.
    if (!haveSameOutline(candidate, original) && !haveSameOutline(candidate, formatted)) continue;
    // Another plugin may have reordered the code, so that a statement was paired with a different one.
    const reformatted = await format(text);
    if (withoutSpaceAndPunctuation(reformatted) === withoutSpaceAndPunctuation(formatted.source.text)) return text;
  }
  return source.text;
}
