// Writes the block in the layout of the code that it replaces.
import { hasLineBreak, type Span, type TextEdit } from "../../../text/index.ts";
import { pathsIn, rootPath, spanOf, type Node, type SourceText } from "../../../text/tree.ts";
import { bodyOf } from "./body.ts";
import { commentsWithin, introductionOf, isClaimed, isLineSilenced, shareComments } from "./comments.ts";
import type { BlockExtent } from "./extent.ts";
import type { Guard, Series } from "./guards.ts";
import { headOf, rewritten, tailOf, visibleSpanOf } from "./layout.ts";

export interface Conversion extends TextEdit {
  series: Series;
  extent: BlockExtent;
  marked: Set<Node>;
}

/** Gives nothing if a comment would be lost or misplaced. */
export function conversionOf(source: SourceText, series: Series, extent: BlockExtent): Conversion | undefined {
  const { list, statements, guards } = series;
  const moved = statements.slice(extent.first, extent.last + 1);
  const span = { start: introductionOf(source, moved[0]!), end: tailOf(source, moved.at(-1)!) };
  if (isClaimed(source, span.start)) return undefined;
  if (!source.atLineEnd(span.end) && isLineSilenced(source, span.end)) return undefined;

  const [model] = guards;
  const isShared = shareComments(source, guards);
  const exit = spanOf(model.node.consequent);
  const within = commentsWithin(source, model);
  if (isShared && !extent.hasHandler && within.some(({ start }) => start > exit.start)) return undefined;
  const removals = within.map(({ start, end }) => ({ start: source.beforeSpace(start), end, text: "" }));
  const modelEdits = [...resultEdits(model), ...(isShared ? [] : removals)];

  const ownsLines = source.startsLine(span.start);
  const indent = source.indentAt(span.start);
  const outerIndent = list.parent ? source.indentAt(spanOf(list.node).start) : indent;
  const unit = (indent.startsWith(outerIndent) && indent.slice(outerIndent.length)) || source.indentUnit;
  const deeper = ownsLines ? unit : "";
  const body = bodyOf(source, series, extent, span.start, deeper);
  if (!body) return undefined;

  const newLine = source.lineBreak + indent;
  const endsInComment = span.end > visibleSpanOf(source, moved.at(-1)!).end;
  const isOneLine = !ownsLines && !endsInComment && !hasLineBreak(source.slice(span));
  const [opener, closer] = [ownsLines ? `{${newLine}${unit}` : "{ ", isOneLine ? " }" : `${newLine}}`];
  const condition = conditionOf(source, model, modelEdits);
  const block = `break if ${condition} ${opener}${rewritten(source, span, body.edits, deeper, moved)}${closer}`;

  function handler(): string {
    const { consequent } = model.node;
    const isBraced = consequent.type === "BlockStatement";
    if (isBraced && hasLineBreak(source.slice(exit))) return rewritten(source, exit, modelEdits);
    const code: Span = isBraced
      ? { start: source.afterSpace(exit.start + 1), end: source.beforeSpace(exit.end - 1) }
      : visibleSpanOf(source, consequent);
    const text = rewritten(source, code, modelEdits, source.startsLine(code.start) ? "" : deeper, [consequent]);
    return isOneLine ? `{ ${text} }` : `{${newLine}${unit}${text}${newLine}}`;
  }
  const text = extent.hasHandler ? `${block} on break ${handler()}` : block;
  return { ...span, text, series, extent, marked: body.marked };
}

function resultEdits({ node, results, value }: Guard): TextEdit[] {
  return [...pathsIn(rootPath(node))]
    .filter((path) => results.has(path.node))
    .map(({ node: use, parent }) => {
      const isShorthand = parent!.node.type === "ObjectProperty" && parent!.node.shorthand;
      const { start, end } = spanOf(use);
      return { start, end, text: isShorthand ? `${value!.name}: try.result` : "try.result" };
    });
}

/** It keeps its parentheses if it has several lines, or if it would run into the block's brace. */
function conditionOf(source: SourceText, { node }: Guard, edits: TextEdit[]): string {
  const text = rewritten(source, headOf(source, node), edits);
  return hasLineBreak(text) || /^\s*[{<]|\byield\s*$/.test(text) ? `(${text})` : text.trim();
}
