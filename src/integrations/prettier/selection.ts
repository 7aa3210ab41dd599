// Prettier formats a selection by cutting it out, but a part of a form means something else alone. So the whole file is
// formatted, and the selected statements are taken from the result.
import type { Span } from "../../text/index.ts";
import { isInside, isLiteralText, spansWhere, type Reading } from "../../text/tree.ts";
import { haveSameOutline, outlineOf, type OutlineEntry } from "./outline.ts";

type Run = [first: OutlineEntry, last: OutlineEntry];

/** The innermost statements that hold all the selected code. */
function selectedIn(holder: OutlineEntry, selection: Span): Run | undefined {
  const touched = holder.children.filter(({ start, end }) => start < selection.end && selection.start < end);
  const [first, last] = [touched[0], touched.at(-1)];
  if (!first || !last) return holder.parent && [holder, holder];
  if (first === last && first.start <= selection.start && selection.end <= last.end)
    return selectedIn(first, selection);
  const isList = /^(Program|BlockStatement)$/.test(holder.type);
  return isList || (first.start <= selection.start && selection.end <= last.end) ? [first, last] : [holder, holder];
}

/** The selected statements, and then ever wider runs, since a neighbour may need a semicolon or take over a comment. */
function* widening([first, last]: Run): Generator<Run> {
  yield [first, last];
  if (!first.parent) return;
  const siblings = first.parent.children;
  const [before, after] = [siblings[siblings.indexOf(first) - 1], siblings[siblings.indexOf(last) + 1]];
  if (after) yield [first, after];
  if (before) yield [before, last];
  if (before && after) yield [before, after];
  yield* widening([first.parent, first.parent]);
}

/** The text of `span`, moved to a line with the indentation `to`. */
function reindented({ source }: Reading, span: Span, to: string): string {
  const from = source.indentAt(span.start);
  const literals = spansWhere(source.file.program, isLiteralText);
  const comments = source.commentsIn(span.start, span.end);
  return source.slice(span).replace(/(?<=\n)[ \t]*(?=\S)/g, (own: string, index: number) => {
    const lineBreak = span.start + index - 1;
    const isFreeText = isInside(comments, lineBreak) && source.text[lineBreak + 1 + own.length] !== "*";
    if (isFreeText || isInside(literals, lineBreak)) return own;
    const outdent = Math.max(0, from.length - own.length);
    return to.slice(0, Math.max(0, to.length - outdent)) + own.slice(from.length);
  });
}

function commentsOf({ source }: Reading): string {
  const comments = source.commentsIn(0, source.text.length);
  return comments
    .map((comment) => source.slice(comment).replace(/\s/g, ""))
    .sort()
    .join("\n");
}

const withoutLayout = (text: string): string => text.replace(/[\s(),;]/g, "");

interface Formatter {
  /** Gives nothing for broken text. */
  read: (text: string) => Reading | undefined;
  format: (text: string) => Promise<string>;
}

/** The source with its selected statements as they are in `formatted`. */
export async function formatSelection(
  original: Reading,
  formatted: Reading,
  selection: Span,
  { read, format }: Formatter,
): Promise<string> {
  const { source } = original;
  const [statements, results] = [outlineOf(original), outlineOf(formatted)];
  const trimmed = { start: source.afterSpace(selection.start), end: source.beforeSpace(selection.end) };
  const selected = selectedIn(statements[0]!, trimmed.start < trimmed.end ? trimmed : selection);
  // Another plugin may have added statements.
  if (!selected || statements.length !== results.length) return source.text;

  const resultOf = (statement: OutlineEntry): OutlineEntry => results[statements.indexOf(statement)]!;
  const comments = commentsOf(original);
  for (const [first, last] of widening(selected)) {
    const span = { start: resultOf(first).start, end: resultOf(last).end };
    const replacement = reindented(formatted, span, source.indentAt(first.start));
    const text = source.text.slice(0, first.start) + replacement + source.text.slice(last.end);
    if (text === source.text) return text;
    const reading = read(text);
    if (!reading || commentsOf(reading) !== comments) continue;
    if (!haveSameOutline(reading, original) && !haveSameOutline(reading, formatted)) continue;
    // Another plugin may have reordered the code, so that a statement was paired with a different one.
    if (withoutLayout(await format(text)) === withoutLayout(formatted.source.text)) return text;
  }
  return source.text;
}
