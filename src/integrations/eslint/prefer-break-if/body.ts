// Turns each guard into a check: a `try` before its step, or `try;` in its place.
import type { Span, TextEdit } from "../../../text/index.ts";
import { spanOf, type Node, type SourceText } from "../../../text/tree.ts";
import { canStandAlone, commentsWithin, isClaimed, isForATool, isLineSilenced, shareComments } from "./comments.ts";
import { isStep, type BlockExtent } from "./extent.ts";
import type { Guard, Series } from "./guards.ts";
import { tailOf, visibleSpanOf } from "./layout.ts";

export interface Body {
  edits: TextEdit[];
  /** The steps that get a `try`. */
  marked: Set<Node>;
}

const insertion = (offset: number, text: string): TextEdit => ({ start: offset, end: offset, text });

/** `start` is where the block's text begins, and `deeper` what it adds to the indentation. */
export function bodyOf(
  source: SourceText,
  series: Series,
  extent: BlockExtent,
  start: number,
  deeper: string,
): Body | undefined {
  const { statements, guards } = series;
  const isShared = shareComments(source, guards);
  const body: Body = { edits: [], marked: new Set() };

  const linesAt = (offset: number, comments: Span[]): string =>
    comments
      .map((comment) => source.slice(comment).replaceAll("\n", `\n${deeper}`))
      .map((text) => text + source.lineBreak + source.indentAt(offset) + deeper)
      .join("");

  /** The guard's comments stay with its check, which is now on the line of the step. */
  function mark(step: Node, { node, index }: Guard, comments: Span[]): TextEdit[] | undefined {
    const [own, stepTail] = [visibleSpanOf(source, step), tailOf(source, step)];
    const [guardEnd, guardTail] = [visibleSpanOf(source, node).end, tailOf(source, node)];
    const beside = stepTail === own.end ? comments.filter((comment) => comment.start >= guardEnd) : [];
    const above = comments.filter((comment) => !beside.includes(comment));
    if (above.length > 0 && (!source.startsLine(own.start) || isClaimed(source, own.start))) return undefined;

    const next = index < extent.last ? statements[index + 1] : undefined;
    // What follows on the guard's line takes the guard's place.
    const handsOverLine = next && source.atLineEnd(stepTail) && !source.atLineEnd(guardTail);
    const removal = handsOverLine
      ? { start: source.afterSpace(stepTail), end: source.afterBlanks(guardTail), text: "" }
      : { start: stepTail, end: guardTail, text: beside.length > 0 ? source.text.slice(guardEnd, guardTail) : "" };
    return [{ start: own.start, end: spanOf(step).start, text: `${linesAt(own.start, above)}try ` }, removal];
  }

  for (const guard of guards) {
    const { node, index, value } = guard;
    const previous = index > extent.first ? statements[index - 1] : undefined;
    const own = visibleSpanOf(source, node);
    const all = source.commentsIn(previous ? tailOf(source, previous) : start, tailOf(source, node));
    if (all.some((comment) => isForATool(source, comment)) || isLineSilenced(source, own.start)) return undefined;
    const within = commentsWithin(source, guard);
    if (!isShared && !within.every((comment) => canStandAlone(source, comment))) return undefined;
    const loose = all.filter((comment) => !isShared || !within.includes(comment));

    const edits = isStep(previous) ? mark(previous!, guard, loose) : undefined;
    if (edits) body.marked.add(previous!);
    else if (value) return undefined;
    const inner = loose.filter((comment) => own.start < comment.start && comment.start < own.end);
    body.edits.push(...(edits ?? [{ ...own, text: `${linesAt(own.start, inner)}try;` }]));
  }

  // Without the guard between them, a statement could continue a step that has no semicolon.
  for (const { index } of guards) {
    const [step, next] = [statements[index - 1]!, statements[index + 1]!];
    if (index === extent.last || !body.marked.has(step) || body.marked.has(next)) continue;
    const nextStart = visibleSpanOf(source, next).start;
    const isOpen = source.text[visibleSpanOf(source, step).end - 1] !== ";";
    if (isOpen && /[([`+\-/<]/.test(source.text[nextStart]!)) body.edits.push(insertion(nextStart, ";"));
  }
  return body;
}
