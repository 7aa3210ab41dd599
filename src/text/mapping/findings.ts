// Leads what a type checker or linter found in lowered text back to the source, each finding once.
import { lastAtOrBefore } from "../../syntax/lines.ts";
import type { Span } from "../../syntax/nodes.ts";
import type { Rendered, Segment } from "../edits/render.ts";

/** A finding in the lowered text, and how to treat it. */
export interface Finding extends Span {
  /** Findings of one kind at one place in the source are the same finding. */
  kind: string;
  /** It says something about the condition only if every check has it, such as "this is always false". */
  needsEveryCopy?: boolean;
  /** Likewise for the test of a loop, which its echoes at each `continue>` may have narrowed. */
  needsEveryEcho?: boolean;
  /** In a test of `try.result` it is the fault of the step, unless several steps all have it. */
  blamesStep?: boolean;
  /** It also counts in an echo of text that is still in its place. */
  countsInEchoes?: boolean;
  /** It is about whole statements, so it counts even if it starts in generated text. */
  coversStatements?: boolean;
  /** Generated text is well-formed, so a syntax error in it is the fault of the source before it. */
  isSyntaxError?: boolean;
}

function segmentIndexAt({ segments }: Rendered, offset: number): number {
  return Math.max(
    0,
    lastAtOrBefore(segments.length, (i) => segments[i]!.start, offset),
  );
}

export function segmentAt(rendered: Rendered, offset: number): Segment {
  return rendered.segments[segmentIndexAt(rendered, offset)]!;
}

const isExact = ({ role }: Segment): boolean => role === "kept" || role === "copy";

function toSource(segment: Segment, offset: number): number {
  if (segment.role === "alias") return segment.source![offset > segment.start ? "end" : "start"];
  return segment.source!.start + Math.min(Math.max(offset, segment.start), segment.end) - segment.start;
}

/** The source of a span that lies wholly in the user's text, so that an edit there is an edit of the source. */
export function exactSourceOf(rendered: Rendered, { start, end }: Span): Span | undefined {
  const candidates = [segmentAt(rendered, start), segmentAt(rendered, start - 1)];
  const segment = candidates.find(
    (candidate) => isExact(candidate) && candidate.start <= start && end <= candidate.end,
  );
  return segment && { start: toSource(segment, start), end: toSource(segment, end) };
}

/** The part of a span that the user wrote. It may cover whole forms, but not start in generated text. */
export function sourceOf(rendered: Rendered, span: Span, coversStatements = false): Span | undefined {
  const { segments, code } = rendered;
  const covered = segments.slice(
    segmentIndexAt(rendered, span.start),
    segmentIndexAt(rendered, Math.max(span.start, span.end - 1)) + 1,
  );
  const textOf = ({ start, end }: Segment): string => code.slice(Math.max(start, span.start), Math.min(end, span.end));
  const isUsers = (segment: Segment): boolean =>
    segment.role === "alias" ||
    (segment.role === "standIn" && segment.start >= span.start) ||
    (segment.role === "kept" && /[^\s{}]/.test(textOf(segment)));

  const first = coversStatements ? covered.find(isUsers) : covered[0]!;
  if (!first) return undefined;
  if (first.role === "generated") {
    // A missing semicolon is reported just after its statement, where our line break starts.
    const isAfterStatement = span.start === first.start && /^[\r\n]/.test(textOf(first));
    return isAfterStatement ? exactSourceOf(rendered, { start: span.start, end: span.start }) : undefined;
  }
  if (first.copy) {
    const rest = covered.slice(covered.indexOf(first));
    const cut = rest.findIndex((segment) => !segment.copy || segment.source!.start < first.source!.start);
    return { start: toSource(first, span.start), end: toSource(rest.at(cut < 0 ? -1 : cut - 1)!, span.end) };
  }
  if (first.role === "standIn" && !coversStatements && (first.start !== span.start || first.end !== span.end))
    return undefined;

  const blanks = first === covered[0] ? 0 : textOf(first).search(/[^\s}]/);
  const start = first.role === "kept" ? toSource(first, span.start) + blanks : first.source!.start;
  const last = covered.findLast(
    (segment) =>
      segment === first ||
      (segment.role === "alias" && !segment.copy) ||
      (segment.role === "kept" && textOf(segment).trim() !== ""),
  )!;
  return { start, end: Math.max(start, last.role === "kept" ? toSource(last, span.end) : last.source!.end) };
}

/** Where a statement or name of the source starts or ends in the lowered text. */
export function loweredOffsetOf({ segments }: Rendered, offset: number, edge: "start" | "end"): number {
  const holds = (segment: Segment, index: number): boolean =>
    isExact(segment) && segment.source!.start <= index && index < segment.source!.end;
  // A form's first character is gone, but not the one before it.
  const [index, fallback] = edge === "start" ? [offset, offset - 1] : [offset - 1, offset];
  const segment = segments.find((one) => holds(one, index)) ?? segments.find((one) => holds(one, fallback));
  return segment ? segment.start + offset - segment.source!.start : 0;
}

function sourceBefore(rendered: Rendered, offset: number): Span {
  const before = rendered.segments.slice(0, segmentIndexAt(rendered, offset) + 1).findLast(isExact);
  const end = before ? toSource(before, offset) : 0;
  return { start: Math.max(0, end - 1), end };
}

function echoesOf({ segments }: Rendered, offset: number): number {
  return segments.filter(({ copy, source }) => copy?.copies === 0 && source!.start <= offset && offset < source!.end)
    .length;
}

interface Group<T> {
  span: Span;
  /** Set if the finding is in kept text, and counts only if each echo of that text has it too. */
  place: string | undefined;
  /** How many copies must have the finding. */
  needed: number;
  byCopy: Map<Segment, T>;
  blamesStep: boolean;
}

/** The findings worth reporting, each with its place in the source, and whether that is the step that it blames. */
export function placeFindings<T>(
  rendered: Rendered,
  items: readonly T[],
  describe: (item: T) => Finding,
): [item: T, place: Span, isAtStep?: boolean][] {
  const groups = new Map<string, Group<T>>();
  const echoed = new Map<string, number>();
  items.forEach((item, index) => {
    const finding = describe(item);
    const segment = segmentAt(rendered, finding.start);
    const { copy } = segment;
    const span =
      sourceOf(rendered, finding, finding.coversStatements) ??
      (finding.isSyntaxError ? sourceBefore(rendered, finding.start) : undefined);
    if (!span) return;
    const place = `${span.start} ${span.end} ${finding.kind}`;
    if (copy?.copies === 0 && !finding.countsInEchoes) {
      return void echoed.set(place, (echoed.get(place) ?? 0) + 1);
    }

    // Two findings in one copy are two findings, even of one kind and at one place.
    let key = place;
    if (segment.role === "kept" && !finding.countsInEchoes) key += ` ${index}`;
    else while (groups.get(key)?.byCopy.has(segment) && !finding.isSyntaxError) key += "+";
    const testsValue = copy?.step?.operands.some(({ start, end }) => start < span.end && span.start < end);
    const blamesStep = !!finding.blamesStep && !!testsValue;
    const needed = blamesStep ? Math.max(2, copy!.copies) : finding.needsEveryCopy && copy ? copy.copies : 1;
    const group = groups.get(key) ?? {
      span,
      place: !copy && finding.needsEveryEcho ? place : undefined,
      needed,
      byCopy: new Map<Segment, T>(),
      blamesStep,
    };
    groups.set(key, group);
    if (!group.byCopy.has(segment)) group.byCopy.set(segment, item);
  });

  return [...groups.values()].flatMap(({ span, place, needed, byCopy, blamesStep }): [T, Span, boolean?][] => {
    if (place && (echoed.get(place) ?? 0) < echoesOf(rendered, span.start)) return [];
    if (byCopy.size >= needed) return [[byCopy.values().next().value!, span]];
    return blamesStep ? [...byCopy].map(([{ copy }, item]) => [item, copy?.step?.statement ?? span, true]) : [];
  });
}
