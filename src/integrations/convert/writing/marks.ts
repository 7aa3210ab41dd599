// Turns each guard into a check: a `try` before its step, or `try;` in its place.
import { insertionAt, type Span, type TextEdit } from "../../../text/index.ts";
import { continuesStatement, spanOf, type Node, type SourceText } from "../../../text/tree.ts";
import {
  canStandAlone,
  commentsInGuard,
  hasAttachedComment,
  isBelowNextLineComment,
  isToolComment,
} from "./comments.ts";
import { canBeStep } from "../finding/extent.ts";
import type { Guard } from "../finding/guards.ts";
import { endWithTrailingComments } from "./layout.ts";

/** The block that the marks are written for. */
interface TargetBlock {
  /** The span of the source that becomes the block's body, or that joins an existing block. */
  span: Span;
  /** What the block adds to the indentation of that text. */
  extraIndent: string;
  /**
   * Whether the comments inside the guards go into the block's condition and handler, as they do if all guards have the
   * same. Otherwise each guard's comments go to its mark.
   */
  receivesGuardComments: boolean;
}

/**
 * Returns the edits that replace the guards with marks. Returns `undefined` if a comment would be lost or misplaced, or
 * if a guard tests the value of a step that cannot be marked.
 */
export function writeMarks(source: SourceText, guards: Guard[], block: TargetBlock): TextEdit[] | undefined {
  const edits: TextEdit[] = [];
  const markedSteps = new Set<Node>();
  for (const guard of guards) {
    const previous = startsIn(block.span, guard.previous) ? guard.previous : undefined;
    const comments = commentsToKeep(source, block, guard, previous);
    if (!comments) return undefined;

    const stepEdits = previous && canBeStep(previous) ? markStep(source, block, previous, guard, comments) : undefined;
    if (stepEdits) {
      markedSteps.add(previous!);
      edits.push(...stepEdits);
    } else {
      // `try;` has no value for `try.result`.
      if (guard.substitutions.size > 0) return undefined;
      edits.push(replaceWithEmptyMark(source, block, guard, comments));
    }
  }

  // Without the guard between them, the next statement could continue a step that has no semicolon.
  for (const { previous, next } of guards) {
    if (!previous || !next || !startsIn(block.span, next)) continue;
    if (!markedSteps.has(previous) || markedSteps.has(next)) continue;
    const nextStart = source.visibleSpanOf(next).start;
    const lacksSemicolon = source.text[source.visibleSpanOf(previous).end - 1] !== ";";
    if (lacksSemicolon && continuesStatement(source.text[nextStart]!)) edits.push(insertionAt(nextStart, ";"));
  }
  return edits;
}

/** Returns the last statement that goes with the guard: the unwrapping of its temporary, or else the guard itself. */
export function lastRemovedBy({ temporary, path }: Guard): Node {
  return temporary?.unwrappings.at(-1) ?? path.node;
}

function startsIn(span: Span, node: Node | undefined): boolean {
  return node !== undefined && span.start <= node.start! && node.start! < span.end;
}

/**
 * Returns the comments that must stay with the guard's check: those above the guard, inside it, and after it on its
 * last line. Returns `undefined` if one of them cannot move. `previous` is the statement before the guard, or
 * `undefined` if that statement is not in the block.
 */
function commentsToKeep(
  source: SourceText,
  block: TargetBlock,
  guard: Guard,
  previous: Node | undefined,
): Span[] | undefined {
  const { node } = guard.path;
  const guardStart = source.visibleSpanOf(node).start;
  const start = previous
    ? endWithTrailingComments(source, previous)
    : Math.max(block.span.start, source.codeBefore(guardStart));
  const comments = source.commentsIn(start, endWithTrailingComments(source, node));
  // A tool's comment, such as `@ts-ignore`, would apply to other code once the guard is gone.
  if (comments.some((comment) => isToolComment(source, comment))) return undefined;
  // If the guard shares its line, a comment above that line applies to the guard too, but is not among `comments`.
  if (isBelowNextLineComment(source, guardStart)) return undefined;

  const inGuard = commentsInGuard(source, guard);
  if (block.receivesGuardComments) return comments.filter((comment) => !inGuard.includes(comment));
  return inGuard.every((comment) => canStandAlone(source, comment)) ? comments : undefined;
}

/**
 * Puts `try` before the step and removes the guard. The guard's `comments` follow its check to the step's line. Returns
 * `undefined` if some must go above the step and cannot.
 */
function markStep(
  source: SourceText,
  block: TargetBlock,
  step: Node,
  guard: Guard,
  comments: Span[],
): TextEdit[] | undefined {
  const stepSpan = source.visibleSpanOf(step);
  const afterStep = endWithTrailingComments(source, step);
  const guardEnd = source.visibleSpanOf(lastRemovedBy(guard)).end;
  const afterGuard = endWithTrailingComments(source, lastRemovedBy(guard));

  // Comments at the end of the guard's line go to the end of the step's, unless the step has its own there.
  const trailing = afterStep === stepSpan.end ? comments.filter((comment) => comment.start >= guardEnd) : [];
  const above = comments.filter((comment) => !trailing.includes(comment));
  if (above.length > 0) {
    const hasRoomAbove = source.startsLine(stepSpan.start) && !hasAttachedComment(source, stepSpan.start);
    if (!hasRoomAbove) return undefined;
  }
  const linesAbove = commentsAsLines(source, block, above, stepSpan.start);
  const mark = { start: stepSpan.start, end: spanOf(step).start, text: `${linesAbove}try ` };

  // If the guard starts a line and code follows it there, that code takes the guard's place and keeps the line.
  const keepsGuardLine = afterGuard < block.span.end && source.atLineEnd(afterStep) && !source.atLineEnd(afterGuard);
  if (keepsGuardLine) {
    return [mark, { start: source.afterSpace(afterStep), end: source.afterBlanks(afterGuard), text: "" }];
  }
  const trailingText = trailing.length > 0 ? source.text.slice(guardEnd, afterGuard) : "";
  return [mark, { start: afterStep, end: afterGuard, text: trailingText }];
}

/** Replaces the guard with `try;`. Those of `comments` that were inside the guard go on lines above it. */
function replaceWithEmptyMark(source: SourceText, block: TargetBlock, guard: Guard, comments: Span[]): TextEdit {
  const { start, end } = source.visibleSpanOf(guard.path.node);
  const inside = comments.filter((comment) => start < comment.start && comment.start < end);
  return { start, end, text: `${commentsAsLines(source, block, inside, start)}try;` };
}

/** Returns text to insert at `offset`: each comment on a line of its own, indented for the block. */
function commentsAsLines(source: SourceText, { extraIndent }: TargetBlock, comments: Span[], offset: number): string {
  return comments
    .map((comment) => source.slice(comment).replaceAll("\n", `\n${extraIndent}`))
    .map((text) => text + source.lineBreak + source.indentAt(offset) + extraIndent)
    .join("");
}
