// Rules that count branches, statements, lines or characters have counted the generated code too. This file corrects
// the number in their messages.
import type { Linter } from "eslint";
import { Lines, type Position } from "../../text/index.ts";
import {
  forEachChild,
  isFunction,
  isJumpBoundary,
  ownerOf,
  spanOf,
  statementsOf,
  formPathsIn,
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

/** Size rules report a function at its head. Returns the first function in `node` whose body starts after `offset`. */
function functionAfter(node: Node, offset: number): Node | undefined {
  if (isFunction(node) && "body" in node && spanOf(node.body as Node).start >= offset) return node;
  let found: Node | undefined;
  forEachChild(node, (child) => {
    if (spanOf(child).end > offset) found ??= functionAfter(child, offset);
  });
  return found;
}

/** Counts as `max-statements` does: the statements of all blocks in `node`, except those of nested functions. */
function countStatements(node: Node): number {
  let count =
    node.type === "BlockStatement" ? statementsOf(node).filter(({ type }) => type !== "StepMarker").length : 0;
  forEachChild(node, (child, key) => {
    if (!isJumpBoundary(node, key)) count += countStatements(child);
  });
  return count;
}

/** Returns how many more lines `node` has in the lowered text than in the source. */
function countAddedLines({ source, lowered }: LintedFile, node: Node): number {
  const { start, end } = spanOf(node);
  const span =
    node.type === "Program" ? { start: 0, end: lowered.code.length } : lowered.toLowered.span({ start, end });
  const lineCount = (text: string): number => new Lines(text).starts.length;
  return lineCount(lowered.code.slice(span.start, span.end)) - lineCount(source.slice(start, end));
}

/** Counts the generated `break label` statements in the function `owner`, without those of nested functions. */
function countLabeledJumps({ analyzed }: LintedFile, owner: Node): number {
  let count = 0;
  for (const path of formPathsIn(analyzed.analysis.programPath)) {
    const { form } = path;
    if (form?.kind !== "breakIf" || ownerOf(path).node !== owner) continue;
    // Each check has one, and the end of the block may have one that skips the handler.
    count += form.checkedStatements.length + (form.handler?.skipLabel ? 1 : 0);
  }
  return count;
}

function lineLength(text: string, line: number): number {
  const { starts } = new Lines(text);
  return text.slice(starts[line - 1], starts[line]).trimEnd().length;
}

/**
 * Returns what the rule would have counted in the source. `loweredCount` is the number in the message, and `position`
 * is where the message stands in the source.
 */
function countInSource(
  file: LintedFile,
  message: Linter.LintMessage,
  loweredCount: number,
  position: Position,
): number {
  const { ruleId } = message;
  if (ruleId === "max-len") {
    return loweredCount - lineLength(file.lowered.code, message.line) + lineLength(file.source, position.line);
  }
  const { program } = file.analyzed.source.file;
  const node = ruleId === "max-lines" ? program : functionAfter(program, position.index);
  if (!node) return loweredCount;
  // A check counts, as a guard would, but the extra point for the label of its jump does not.
  if (ruleId === COGNITIVE_COMPLEXITY) return loweredCount - countLabeledJumps(file, node);
  if (ruleId === "max-statements") return countStatements((node as { body: Node }).body);
  return loweredCount - countAddedLines(file, node);
}

/** Matches the 12 and captures the 10 too, in "(12). Maximum allowed is 10." and in "of 12 detected (max: 10)". */
const COUNT_AND_LIMIT = /(\d+)(?=(?:\)?\. Maximum allowed is| detected \(max:) (\d+))/;

/**
 * Returns the message's text with the count for the source, or `undefined` if that count is within the limit.
 * `position` is where the message stands in the source.
 */
export function recount(file: LintedFile, message: Linter.LintMessage, position: Position): string | undefined {
  const [, loweredCount, limit] = COUNT_AND_LIMIT.exec(message.message) ?? [];
  if (!limit) return message.message;
  const count = countInSource(file, message, Number(loweredCount), position);
  return count > Number(limit) ? message.message.replace(COUNT_AND_LIMIT, String(count)) : undefined;
}
