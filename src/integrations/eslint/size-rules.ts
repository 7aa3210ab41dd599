// The core rules that count branches, statements, lines and characters have counted ours too.
import type { Linter } from "eslint";
import { Lines, type Position } from "../../text/index.ts";
import {
  forEachChild,
  isFunction,
  isJumpBoundary,
  ownerOf,
  spanOf,
  statementsOf,
  trailsIn,
  type BreakIfForm,
  type Node,
} from "../../text/tree.ts";
import type { LintedFile } from "./linted-file.ts";

/** Biome's rule, which ESLint lacks. */
export const COGNITIVE_COMPLEXITY = "noExcessiveCognitiveComplexity";

export const SIZE_RULES = new Set([
  COGNITIVE_COMPLEXITY,
  "max-len",
  "max-lines",
  "max-lines-per-function",
  "max-statements",
]);

/** These rules report a function at its head, so it is the first whose body starts after that. */
function functionAfter(node: Node, offset: number): Node | undefined {
  if (isFunction(node) && "body" in node && spanOf(node.body as Node).start >= offset) return node;
  let found: Node | undefined;
  forEachChild(node, (child) => {
    if (spanOf(child).end > offset) found ??= functionAfter(child, offset);
  });
  return found;
}

function statementCount(node: Node): number {
  let count =
    node.type === "BlockStatement" ? statementsOf(node).filter(({ type }) => type !== "StepMarker").length : 0;
  forEachChild(node, (child, key) => {
    if (!isJumpBoundary(node, key)) count += statementCount(child);
  });
  return count;
}

function addedLines({ source, lowered }: LintedFile, node: Node): number {
  const { start, end } = spanOf(node);
  const span =
    node.type === "Program" ? { start: 0, end: lowered.code.length } : lowered.toLowered.span({ start, end });
  const lineCount = (lines: string): number => new Lines(lines).starts.length;
  return lineCount(lowered.code.slice(span.start, span.end)) - lineCount(source.slice(start, end));
}

function sumOverBlocks({ reading }: LintedFile, owner: Node, count: (form: BreakIfForm) => number): number {
  const own = trailsIn(reading.analysis.trail).filter((trail) => ownerOf(trail).node === owner);
  return own.reduce((sum, { form }) => sum + (form?.kind === "breakIf" ? count(form) : 0), 0);
}

const labeledJumps = ({ checkedStatements, handler }: BreakIfForm): number =>
  checkedStatements.length + (handler?.skipLabel ? 1 : 0);

function lineLength(text: string, line: number): number {
  const { starts } = new Lines(text);
  return text.slice(starts[line - 1], starts[line]).trimEnd().length;
}

function ownCount(file: LintedFile, { ruleId, line }: Linter.LintMessage, counted: number, at: Position): number {
  if (ruleId === "max-len") return counted - lineLength(file.lowered.code, line) + lineLength(file.source, at.line);
  const { program } = file.reading.source.file;
  const node = ruleId === "max-lines" ? program : functionAfter(program, at.index);
  if (!node) return counted;
  // A check counts, as a guard would, but the label of its jump does not.
  if (ruleId === COGNITIVE_COMPLEXITY) return counted - sumOverBlocks(file, node, labeledJumps);
  return ruleId === "max-statements" ? statementCount((node as { body: Node }).body) : counted - addedLines(file, node);
}

const COUNT_AND_LIMIT = /(\d+)(?=(?:\)?\. Maximum allowed is| detected \(max:) (\d+))/;

/** The message with the source's own count, or nothing if that is within the limit. */
export function recount(file: LintedFile, message: Linter.LintMessage, at: Position): string | undefined {
  const [, counted, limit] = COUNT_AND_LIMIT.exec(message.message) ?? [];
  if (!limit) return message.message;
  const count = ownCount(file, message, Number(counted), at);
  return count > Number(limit) ? message.message.replace(COUNT_AND_LIMIT, String(count)) : undefined;
}
