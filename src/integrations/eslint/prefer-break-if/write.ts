// Writes the block in the layout of the code that it replaces.
import { applied, hasLineBreak, type Span, type TextEdit } from "../../../text/index.ts";
import { spanOf, type SourceText } from "../../../text/tree.ts";
import { marksFor } from "./marks.ts";
import { commentsWithin, introductionOf, isClaimed, isLineSilenced, shareComments } from "./comments.ts";
import type { BlockExtent } from "./extent.ts";
import { headOf, inOrder, insertion, tailOf, withIndents } from "./layout.ts";
import { needsItsPattern, partsOfExit, patternEdits, readsLate, resultEdits } from "./patterns.ts";
import type { Series } from "./series.ts";

/** One way to write a series as a block. Its edits are in order, and lie within its span. */
export interface Conversion extends Span {
  series: Series;
  edits: TextEdit[];
  /** They turn the source into what the block should eject to. There are none if that is the source itself. */
  twin: TextEdit[];
}

/** Gives nothing if a comment would be lost or misplaced. */
export function conversionOf(
  source: SourceText,
  filename: string,
  series: Series,
  extent: BlockExtent,
): Conversion | undefined {
  const { list, guards, joinsBlock } = series;
  const { statements, hasHandler } = extent;
  const span = { start: introductionOf(source, statements[0]!), end: tailOf(source, statements.at(-1)!) };
  if (guards.some((guard) => needsItsPattern(guard) || readsLate(guard, guard.path.node.test))) return undefined;
  const [model] = guards;
  const { test, consequent } = model.path.node;
  const keepsParts = guards.some((guard) => readsLate(guard, guard.path.node.consequent));
  if (keepsParts && (!hasHandler || !guards.every(({ pattern }) => pattern))) return undefined;
  const patterns = guards.map((guard) => patternEdits(source, filename, guard, keepsParts ? model : undefined));
  const [inPatterns, twin] = [patterns.flatMap((one) => one.edits), inOrder(patterns.flatMap((one) => one.twin))];
  if (joinsBlock) {
    const marks = marksFor(source, guards, span, "", false);
    return marks && { ...span, series, twin, edits: inOrder([...marks, ...inPatterns]) };
  }
  if (isClaimed(source, span.start)) return undefined;
  if (!source.atLineEnd(span.end) && isLineSilenced(source, span.end)) return undefined;

  const isShared = shareComments(source, guards);
  const exit = spanOf(consequent);
  const within = commentsWithin(source, model);
  if (isShared && !hasHandler && within.some(({ start }) => start > exit.start)) return undefined;
  const removals = within.map(({ start, end }) => ({ start: source.beforeSpace(start), end, text: "" }));
  const modelEdits = [
    ...resultEdits(source, model, keepsParts ? test : model.path.node, "try.result"),
    ...(isShared ? [] : removals),
  ];

  const ownsLines = source.startsLine(span.start);
  const indent = source.indentAt(span.start);
  const outerIndent = list.parent ? source.indentAt(spanOf(list.node).start) : indent;
  const unit = (indent.startsWith(outerIndent) && indent.slice(outerIndent.length)) || source.indentUnit;
  const deeper = ownsLines ? unit : "";
  const marks = marksFor(source, guards, span, deeper, isShared);
  if (!marks) return undefined;

  const newLine = source.lineBreak + indent;
  const endsInComment = span.end > source.visibleSpanOf(statements.at(-1)!).end;
  const isOneLine = !ownsLines && !endsInComment && !hasLineBreak(source.slice(span));
  const [opener, closer] = [ownsLines ? `{${newLine}${unit}` : "{ ", isOneLine ? " }" : `${newLine}}`];
  // The model may stand deeper than the block.
  const modelIndent = source.indentAt(model.path.node.start!);
  const copyOf = (code: Span, extra = ""): string =>
    applied(source.text, withIndents(source, code, modelEdits, [model.path.node], modelIndent, indent + extra), code);

  function handler(): string {
    const isBraced = consequent.type === "BlockStatement";
    const separator = isOneLine ? " " : newLine + unit;
    const parts = keepsParts ? partsOfExit(source, model, "try.result") : [];
    const start = `{${parts.map((part) => separator + part).join("")}`;
    if (isBraced && hasLineBreak(source.slice(exit))) return start + copyOf(exit).slice(1);
    const code: Span = isBraced
      ? { start: source.afterSpace(exit.start + 1), end: source.beforeSpace(exit.end - 1) }
      : source.visibleSpanOf(consequent);
    const text = copyOf(code, source.startsLine(code.start) ? "" : deeper);
    return start + separator + text + closer;
  }
  const edits = [
    insertion(span.start, `break if ${asCondition(copyOf(headOf(source, model.path.node)))} ${opener}`),
    ...withIndents(source, span, [...marks, ...inPatterns], statements, "", deeper),
    insertion(span.end, hasHandler ? `${closer} on break ${handler()}` : closer),
  ];
  return { ...span, series, twin, edits };
}

/** It keeps its parentheses if it has several lines, or if it would run into the block's brace. */
function asCondition(text: string): string {
  return hasLineBreak(text) || /^\s*[{<]|\byield\s*$/.test(text) ? `(${text})` : text.trim();
}
