// Leads what a type checker or linter found in lowered text back to the source, each finding once.
import type { Span } from "../../syntax/nodes.ts";
import type { Rendered, Segment } from "../edits/render.ts";
import { counterOf, isExact, segmentAt, segmentUpTo, sourceOffsetIn } from "./segments.ts";
import type { ToSource } from "./to-source.ts";

/** A finding in the lowered text, and how to treat it. */
export interface Finding extends Span {
  /** Findings of one kind at one place in the source are the same finding. */
  kind: string;
  /** It says something about the condition only if every check has it, such as "this is always false". */
  needsEveryCopy?: boolean;
  /** In a loop's test, it counts only if the copy at each `continue>` has it too. */
  needsEveryEcho?: boolean;
  /** In a test of `try.result`, it is reported at each step that has it. If all steps do, it stays in the condition. */
  blamesStep?: boolean;
  /** It blames even a block's only step. */
  blamesLoneStep?: boolean;
  /** It counts in an echo too, where findings are otherwise dropped. See `Copy`. */
  countsInEchoes?: boolean;
  /** It is about whole statements, so it counts even if it starts in generated text. */
  coversStatements?: boolean;
  /** It counts on a name or a keyword of ours that stands in for the user's text, and is reported at that text. */
  countsOnStandIns?: boolean;
  /** Generated text is well-formed, so a syntax error in it is the fault of the source before it. */
  isSyntaxError?: boolean;
}

function sourceBefore(rendered: Rendered, offset: number): Span {
  const before = segmentUpTo(rendered, offset, isExact);
  const end = before ? sourceOffsetIn(before, offset) : 0;
  return { start: Math.max(0, end - 1), end };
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

/** If its place is the step that it blames, `inCondition` is where it was found. */
export type PlacedFinding<T> = [item: T, place: Span, inCondition?: Span];

/** Follows the message of such a finding. */
export const AT_STEP = "The block's condition tests this step's value.";

/** The findings worth reporting, each with its place in the source. */
export function placeFindings<T>(
  rendered: Rendered,
  toSource: ToSource,
  items: readonly T[],
  describe: (item: T) => Finding,
): PlacedFinding<T>[] {
  const groups = new Map<string, Group<T>>();
  const echoed = new Map<string, number>();
  items.forEach((item, index) => {
    const finding = describe(item);
    const segment = segmentAt(rendered, finding.start);
    const { copy } = segment;
    const mayStandIn = finding.countsOnStandIns || finding.coversStatements || finding.isSyntaxError;
    if (segment.role === "standIn" && !mayStandIn) return;
    const span =
      toSource.span(finding, finding.coversStatements) ??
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
    const testsValue = copy?.step?.otherOperands.every(({ start, end }) => span.start < start || end < span.end);
    const blamesStep = !!finding.blamesStep && !!testsValue;
    const needed = blamesStep
      ? Math.max(finding.blamesLoneStep ? 2 : 1, copy!.copies)
      : finding.needsEveryCopy && copy
        ? copy.copies
        : 1;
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

  let echoesAt: ((offset: number) => number) | undefined;
  const echoes = (): Span[] => rendered.segments.flatMap(({ copy, source }) => (copy?.copies === 0 ? source! : []));
  return [...groups.values()].flatMap(({ span, place, needed, byCopy, blamesStep }): PlacedFinding<T>[] => {
    if (place && (echoed.get(place) ?? 0) < (echoesAt ??= counterOf(echoes()))(span.start)) return [];
    if (byCopy.size >= needed) return [[byCopy.values().next().value!, span]];
    const blamed = blamesStep ? [...byCopy].filter(([{ copy }]) => copy!.step?.statement) : [];
    return blamed.map(([{ copy }, item]) => [item, copy!.step!.statement!, span]);
  });
}
