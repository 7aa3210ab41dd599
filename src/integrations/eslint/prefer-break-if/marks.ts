// Turns each guard into a check: a `try` before its step, or `try;` in its place.
import type { Span, TextEdit } from "../../../text/index.ts";
import { continuesStatement, spanOf, type Node, type SourceText } from "../../../text/tree.ts";
import { canStandAlone, commentsWithin, isClaimed, isForATool, isLineSilenced } from "./comments.ts";
import { isStep } from "./extent.ts";
import type { Guard } from "./guards.ts";
import { insertion, tailOf } from "./layout.ts";

/**
 * `span` is the text that the block takes, and `deeper` what it adds to the indentation. If the comments within the
 * guards are `shared`, the block writes them once. Gives nothing if a comment would be lost or misplaced.
 */
export function marksFor(
  source: SourceText,
  guards: Guard[],
  span: Span,
  deeper: string,
  shared: boolean,
): TextEdit[] | undefined {
  const inBlock = (node: Node | undefined): Node | undefined =>
    node && span.start <= node.start! && node.start! < span.end ? node : undefined;
  const linesAt = (offset: number, comments: Span[]): string =>
    comments
      .map((comment) => source.slice(comment).replaceAll("\n", `\n${deeper}`))
      .map((text) => text + source.lineBreak + source.indentAt(offset) + deeper)
      .join("");

  /** The guard's comments stay with its check, which is now on the line of the step. */
  function mark(step: Node, { path: { node } }: Guard, comments: Span[]): TextEdit[] | undefined {
    const [own, stepTail] = [source.visibleSpanOf(step), tailOf(source, step)];
    const [guardEnd, guardTail] = [source.visibleSpanOf(node).end, tailOf(source, node)];
    const beside = stepTail === own.end ? comments.filter((comment) => comment.start >= guardEnd) : [];
    const above = comments.filter((comment) => !beside.includes(comment));
    if (above.length > 0 && (!source.startsLine(own.start) || isClaimed(source, own.start))) return undefined;

    // What follows on the guard's line takes the guard's place.
    const handsOverLine = guardTail < span.end && source.atLineEnd(stepTail) && !source.atLineEnd(guardTail);
    const removal = handsOverLine
      ? { start: source.afterSpace(stepTail), end: source.afterBlanks(guardTail), text: "" }
      : { start: stepTail, end: guardTail, text: beside.length > 0 ? source.text.slice(guardEnd, guardTail) : "" };
    return [{ start: own.start, end: spanOf(step).start, text: `${linesAt(own.start, above)}try ` }, removal];
  }

  const edits: TextEdit[] = [];
  const marked = new Set<Node | undefined>();
  for (const guard of guards) {
    const { node } = guard.path;
    const previous = inBlock(guard.previous);
    const own = source.visibleSpanOf(node);
    const from = previous ? tailOf(source, previous) : Math.max(span.start, source.codeBefore(own.start));
    const all = source.commentsIn(from, tailOf(source, node));
    if (all.some((comment) => isForATool(source, comment)) || isLineSilenced(source, own.start)) return undefined;
    const within = commentsWithin(source, guard);
    if (!shared && !within.every((comment) => canStandAlone(source, comment))) return undefined;
    const loose = all.filter((comment) => !shared || !within.includes(comment));

    const atStep = isStep(previous) ? mark(previous!, guard, loose) : undefined;
    if (atStep) marked.add(previous);
    else if (guard.results.size > 0) return undefined;
    const inner = loose.filter((comment) => own.start < comment.start && comment.start < own.end);
    edits.push(...(atStep ?? [{ ...own, text: `${linesAt(own.start, inner)}try;` }]));
  }

  // Without the guard between them, a statement could continue a step that has no semicolon.
  for (const { previous, next } of guards) {
    if (!inBlock(next) || !marked.has(previous) || marked.has(next)) continue;
    const nextStart = source.visibleSpanOf(next!).start;
    const isOpen = source.text[source.visibleSpanOf(previous!).end - 1] !== ";";
    if (isOpen && continuesStatement(source.text[nextStart]!)) edits.push(insertion(nextStart, ";"));
  }
  return edits;
}
