// Writes the block that replaces a series of equal guards, in the layout of the code around it. The first guard is the
// *model*: its test is copied as the condition, and its body as the handler.
import { applyEdits, hasLineBreak, insertionAt, type Span, type TextEdit } from "../../../text/index.ts";
import { spanOf, type Path, type SourceText } from "../../../text/tree.ts";
import type { BlockExtent } from "../finding/extent.ts";
import type { Guard } from "../finding/guards.ts";
import type { Series } from "../finding/series.ts";
import type { Reason } from "../reasons.ts";
import {
  commentsInGuard,
  spanWithComments,
  hasAttachedComment,
  isBelowNextLineComment,
  haveSameComments,
} from "./comments.ts";
import type { Conversion } from "./conversion.ts";
import { guardTestSpan, sortTextEdits, endWithTrailingComments, withIndents } from "./layout.ts";
import { lastRemovedBy, writeMarks } from "./marks.ts";
import { exitReadsPartLate, needsItsPatternFirst } from "./pattern-safety.ts";
import { patternEdits } from "./patterns.ts";
import { planRedeclaration, redeclarations, renamingEdits, type Redeclaration } from "./redeclaring.ts";
import { resultEdits } from "./substitutions.ts";
import { temporaryEdits } from "./temporaries.ts";

interface ConversionPlan extends BlockExtent {
  /** The text of `statements`, with their comments. */
  span: Span;
  /** These rewrite the steps' declarations, without the variables that only the guards and the unwrappings used. */
  declarationEdits: TextEdit[];
  /** Present if the handler starts with declarations such as `const error = try.result.error`. */
  redeclaration: Redeclaration | undefined;
}

interface BlockLayout {
  /** The indentation of the block's first line. */
  indent: string;
  /** What the block adds to the indentation of its statements. It is empty if the block starts within a line. */
  extraIndent: string;
  isOneLine: boolean;
  /** A line break and the indentation for a statement in the block. */
  innerLineStart: string;
  /** The opening brace with the white space after it. */
  opener: string;
  /** The closing brace with the white space before it. */
  closer: string;
}

/** Writes the series as a block around the statements of `extent`, or returns why it cannot. */
export function writeConversion(
  source: SourceText,
  filename: string,
  series: Series,
  extent: BlockExtent,
): Conversion | Reason {
  const { guards } = series;
  if (guards.some((guard) => needsItsPatternFirst(source, filename, guard))) return "earlyPattern";
  const redeclaresParts = guards.some(exitReadsPartLate);
  if (redeclaresParts && (!extent.hasHandler || !guards.every(({ pattern }) => pattern))) return "earlyPattern";

  const redeclaration = redeclaresParts ? planRedeclaration(source, guards) : undefined;
  const patterns = guards.map((guard) => patternEdits(source, filename, guard, redeclaration));
  const counterpartEdits = sortTextEdits(patterns.flatMap((pattern) => pattern.counterpartEdits));
  const declarationEdits = [
    ...patterns.flatMap((pattern) => pattern.edits),
    ...guards.flatMap(({ temporary }) => (temporary ? temporaryEdits(source, temporary) : [])),
  ];

  const span = spanWithComments(source, extent.statements);
  // Where guards join a block, the extent ends at the last guard, before its unwrapping.
  span.end = Math.max(span.end, endWithTrailingComments(source, lastRemovedBy(guards.at(-1)!)));
  const plan = { ...extent, span, declarationEdits, redeclaration };
  const edits = series.joinsBlock ? joinExistingBlock(source, guards, plan) : writeNewBlock(source, series, plan);
  return edits ? { ...span, series, counterpartEdits, edits } : "comment";
}

/** The block around the guards has their check already, so they only become marks. */
function joinExistingBlock(source: SourceText, guards: Guard[], plan: ConversionPlan): TextEdit[] | undefined {
  const marks = writeMarks(source, guards, { span: plan.span, extraIndent: "", receivesGuardComments: false });
  return marks ? sortTextEdits([...marks, ...plan.declarationEdits]) : undefined;
}

/** Returns `undefined` if a comment would be lost or misplaced. */
function writeNewBlock(source: SourceText, { list, guards }: Series, plan: ConversionPlan): TextEdit[] | undefined {
  const { span, statements, hasHandler, redeclaration } = plan;
  if (hasAttachedComment(source, span.start)) return undefined;
  // Code that follows the block on its last line may move to a new line, out of the reach of a comment above.
  if (!source.atLineEnd(span.end) && isBelowNextLineComment(source, span.end)) return undefined;

  const [model] = guards;
  const modelNode = model.path.node;
  const receivesGuardComments = haveSameComments(source, guards);
  const modelComments = commentsInGuard(source, model);
  const hasCommentInExit = modelComments.some(({ start }) => start > modelNode.consequent.start!);
  if (receivesGuardComments && hasCommentInExit && !hasHandler) return undefined;

  const layout = chooseBlockLayout(source, list, plan);
  const marks = writeMarks(source, guards, { span, extraIndent: layout.extraIndent, receivesGuardComments });
  if (!marks) return undefined;

  const modelEdits = resultEdits(source, model, redeclaration ? modelNode.test : modelNode, "try.result");
  if (redeclaration) modelEdits.push(...renamingEdits(source, redeclaration));
  if (!receivesGuardComments) {
    // Each guard's comments have gone to its mark, so the copy of the model drops them.
    for (const { start, end } of modelComments) modelEdits.push({ start: source.beforeSpace(start), end, text: "" });
  }
  // The model may be nested, and so be indented deeper than the block.
  const modelIndent = source.indentAt(modelNode.start!);
  const copyFromModel: CopyFromModel = (code, extraIndent = "") => {
    const edits = withIndents(source, code, modelEdits, [modelNode], modelIndent, layout.indent + extraIndent);
    return applyEdits(source.text, edits, code);
  };

  const condition = asCondition(copyFromModel(guardTestSpan(source, modelNode)));
  const handler = hasHandler ? ` on break ${writeHandlerBody(source, model, plan, layout, copyFromModel)}` : "";
  return [
    insertionAt(span.start, `break if ${condition} ${layout.opener}`),
    ...withIndents(source, span, [...marks, ...plan.declarationEdits], statements, "", layout.extraIndent),
    insertionAt(span.end, layout.closer + handler),
  ];
}

/**
 * Returns the text of a part of the model, reworded with `try.result` and indented like the block plus `extraIndent`.
 */
type CopyFromModel = (code: Span, extraIndent?: string) => string;

function chooseBlockLayout(source: SourceText, list: Path, { span, statements }: ConversionPlan): BlockLayout {
  const startsLine = source.startsLine(span.start);
  const indent = source.indentAt(span.start);
  // Indent by as much as the statement list does, or else by as much as the file does.
  const outerIndent = list.parent ? source.indentAt(spanOf(list.node).start) : indent;
  const listIndentUnit = indent.startsWith(outerIndent) ? indent.slice(outerIndent.length) : "";
  const indentUnit = listIndentUnit || source.indentUnit;

  const endsInComment = span.end > source.visibleSpanOf(statements.at(-1)!).end;
  const isOneLine = !startsLine && !endsInComment && !hasLineBreak(source.slice(span));
  const lineStart = source.lineBreak + indent;
  const innerLineStart = lineStart + indentUnit;
  return {
    indent,
    extraIndent: startsLine ? indentUnit : "",
    isOneLine,
    innerLineStart,
    opener: startsLine ? `{${innerLineStart}` : "{ ",
    closer: isOneLine ? " }" : `${lineStart}}`,
  };
}

/** Returns the `{ … }` after `on break`. */
function writeHandlerBody(
  source: SourceText,
  model: Guard,
  { redeclaration }: ConversionPlan,
  layout: BlockLayout,
  copyFromModel: CopyFromModel,
): string {
  const { consequent } = model.path.node;
  const exit = spanOf(consequent);
  const isBraced = consequent.type === "BlockStatement";
  const separator = layout.isOneLine ? " " : layout.innerLineStart;
  const declarations = redeclaration ? redeclarations(source, redeclaration, "try.result") : [];
  const opening = `{${declarations.map((declaration) => separator + declaration).join("")}`;
  // A braced exit with several lines keeps its layout and its closing brace.
  if (isBraced && hasLineBreak(source.slice(exit))) return opening + copyFromModel(exit).slice("{".length);

  const code: Span = isBraced
    ? { start: source.afterSpace(exit.start + 1), end: source.beforeSpace(exit.end - 1) }
    : source.visibleSpanOf(consequent);
  const text = copyFromModel(code, source.startsLine(code.start) ? "" : layout.extraIndent);
  return opening + separator + text + layout.closer;
}

/** A condition that starts with `{` or `<` looks like the block, and one that ends in `yield` would take its brace. */
const AMBIGUOUS_CONDITION = /^\s*[{<]|\byield\s*$/;

/** The guard's test keeps its parentheses only if it has several lines, or would be misread without them. */
function asCondition(text: string): string {
  return hasLineBreak(text) || AMBIGUOUS_CONDITION.test(text) ? `(${text})` : text.trim();
}
