// Maps the diagnostics of a type checker or a linter from the lowered text to the source.
//
// A block's condition is copied to each check, so one mistake in it is reported many times. `mapDiagnostics` drops the
// diagnostics in generated code, groups those that are about the same source text, and decides what to report for each
// group. The caller steers this through each diagnostic's `subject`, `quorum` and `blame`.
import { appendTo } from "../../collections.ts";
import type { Span } from "../../syntax/nodes.ts";
import { isDuplicate, type Copy } from "../edits/edits.ts";
import type { Rendered, Segment } from "../edits/render.ts";
import { createSpanCounter, isExact, segmentAt, findSegmentBackwards, sourceOffsetIn } from "./segments.ts";
import type { ToSource } from "./to-source.ts";

/** What a diagnostic is about. This decides whether it counts when it starts in generated code. */
export type DiagnosticSubject =
  /** Code as the user spelled it. A complaint about the label in `_breakIf: {` is dropped. */
  | "userCode"
  /** The same, or a whole replacement. A complaint about the label in `_breakIf: {` is reported at `break if`. */
  | "userCodeOrReplacement"
  /** Whole statements, like "unreachable code" for the block in `return; break if stop { … }`. */
  | "statements"
  /** A syntax error. Generated code is well-formed, so an error at the check after `try load(` is the step's fault. */
  | "syntax";

/** Which copies of some source text must have a diagnostic for it to be reported. See `Copy` for duplicates. */
export type DiagnosticQuorum =
  /** One is enough, as for "cannot find name" in `break if stpo { … }`. Diagnostics in duplicates are ignored. */
  | "anyCopy"
  /** The same, but duplicates count. An unused `i` is reported at its last assignment: the `i++` of a `continue>`. */
  | "anyCopyOrDuplicate"
  /** All must. In `break if error { … }`, "always false" says nothing if it only holds at the second check. */
  | "everyCopy"
  /** The same, and `continue>` repeats the `test` of `while (test)`: the original and every repeat must have it. */
  | "everyCopyAndDuplicate";

/**
 * Where a diagnostic in a test of `try.result` is reported. Take "no property `error`" in:
 *
 *     break if try.result.error { try load(); try count(); }
 *
 * Where the steps are blamed, the quorum does not apply.
 */
export type DiagnosticBlame =
  /** In the condition, like any other diagnostic. */
  | "condition"
  /** At each step whose check has it, such as `count()`. If every check has it, it stays in the condition. */
  | "stepUnlessAll"
  /** The same, except that a block's only step is blamed too. */
  | "stepUnlessAllOfSeveral";

/** A diagnostic's span in the lowered text, and how to treat it. */
export interface LoweredDiagnostic extends Span {
  /** Diagnostics of one kind at one span of the source are the same diagnostic, seen in different copies. */
  kind: string;
  subject: DiagnosticSubject;
  quorum: DiagnosticQuorum;
  blame: DiagnosticBlame;
}

/**
 * A diagnostic and the source span at which to report it. `conditionSpan` is present only if `span` is a blamed step,
 * and is the part of the block's condition that the tool complained about.
 */
export type MappedDiagnostic<T> = [item: T, span: Span, conditionSpan?: Span];

/** The sentence to append to the message of a diagnostic that blames a step. */
export const BLAMED_STEP_NOTE = "The block's condition tests this step's value.";

/** One diagnostic of the tool, located in the source. */
interface Occurrence<T> {
  item: T;
  diagnostic: LoweredDiagnostic;
  /** The segment in which the diagnostic starts. */
  segment: Segment;
  sourceSpan: Span;
  /** The source span and the kind. It is equal for one diagnostic in different copies. */
  identity: string;
}

/** The occurrences of one diagnostic, at most one for each segment. */
interface OccurrenceGroup<T> {
  first: Occurrence<T>;
  itemsBySegment: Map<Segment, T>;
}

/** Returns the diagnostics that are worth reporting, each with its span in the source. */
export function mapDiagnostics<T>(
  rendered: Rendered,
  toSource: ToSource,
  items: readonly T[],
  describe: (item: T) => LoweredDiagnostic,
): MappedDiagnostic<T>[] {
  const occurrences = items
    .map((item) => locateOccurrence(rendered, toSource, item, describe(item)))
    .filter((occurrence) => occurrence !== undefined);
  const duplicates = new DuplicateTally(rendered, occurrences.filter(isInIgnoredDuplicate));
  return groupOccurrences(occurrences.filter((occurrence) => !isInIgnoredDuplicate(occurrence)))
    .filter(({ first }) => !needsEveryDuplicate(first) || duplicates.allHave(first))
    .flatMap(reportGroup);
}

/** Returns `undefined` if the diagnostic is about generated code. */
function locateOccurrence<T>(
  rendered: Rendered,
  toSource: ToSource,
  item: T,
  diagnostic: LoweredDiagnostic,
): Occurrence<T> | undefined {
  const { start, kind, subject } = diagnostic;
  const segment = segmentAt(rendered, start);
  if (segment.role === "replacement" && subject === "userCode") return undefined;

  let sourceSpan = toSource.span(diagnostic, subject === "statements");
  if (subject === "syntax") sourceSpan ??= sourceCharacterBefore(rendered, start);
  if (!sourceSpan) return undefined;
  return { item, diagnostic, segment, sourceSpan, identity: `${sourceSpan.start} ${sourceSpan.end} ${kind}` };
}

/** The last character of the user's that comes before `offset` in the lowered text, as a span of the source. */
function sourceCharacterBefore(rendered: Rendered, offset: number): Span {
  const segment = findSegmentBackwards(rendered, offset, isExact);
  const end = segment ? sourceOffsetIn(segment, offset) : 0;
  return { start: Math.max(0, end - 1), end };
}

/** Such an occurrence is never reported. It can only confirm the one in the original. */
function isInIgnoredDuplicate({ segment, diagnostic }: Occurrence<unknown>): boolean {
  return isDuplicate(segment.copy) && diagnostic.quorum !== "anyCopyOrDuplicate";
}

function needsEveryDuplicate({ segment, diagnostic }: Occurrence<unknown>): boolean {
  return !segment.copy && diagnostic.quorum === "everyCopyAndDuplicate";
}

/** Tells whether a diagnostic in an original, such as a loop's condition, also occurs in all duplicates of it. */
class DuplicateTally {
  readonly #rendered: Rendered;
  readonly #countsByIdentity = new Map<string, number>();
  /** Counts the duplicates of the text at a source offset. It is built on first use, since few diagnostics need it. */
  #countDuplicatesAt: ((offset: number) => number) | undefined;

  constructor(rendered: Rendered, occurrencesInDuplicates: Occurrence<unknown>[]) {
    this.#rendered = rendered;
    for (const { identity } of occurrencesInDuplicates) {
      this.#countsByIdentity.set(identity, (this.#countsByIdentity.get(identity) ?? 0) + 1);
    }
  }

  allHave({ identity, sourceSpan }: Occurrence<unknown>): boolean {
    this.#countDuplicatesAt ??= createSpanCounter(
      this.#rendered.segments.filter(({ copy }) => isDuplicate(copy)).map(({ source }) => source!),
    );
    return (this.#countsByIdentity.get(identity) ?? 0) >= this.#countDuplicatesAt(sourceSpan.start);
  }
}

/** Returns the groups in the order of their first occurrences. */
function groupOccurrences<T>(occurrences: Occurrence<T>[]): OccurrenceGroup<T>[] {
  const groups: OccurrenceGroup<T>[] = [];
  const groupsByIdentity = new Map<string, OccurrenceGroup<T>[]>();
  for (const occurrence of occurrences) {
    const { item, diagnostic, segment, identity } = occurrence;
    // Text that stayed in its place has no copies to merge with, unless its duplicates count.
    const mayMerge = segment.role !== "kept" || diagnostic.quorum === "anyCopyOrDuplicate";
    const candidates = mayMerge ? groupsByIdentity.get(identity) : undefined;
    // Two occurrences in one segment are two diagnostics, even with one identity. Only syntax errors merge there.
    const group = candidates?.find(
      ({ itemsBySegment }) => diagnostic.subject === "syntax" || !itemsBySegment.has(segment),
    );
    if (!group) {
      const newGroup = { first: occurrence, itemsBySegment: new Map([[segment, item]]) };
      groups.push(newGroup);
      if (mayMerge) appendTo(groupsByIdentity, identity, newGroup);
    } else if (!group.itemsBySegment.has(segment)) {
      group.itemsBySegment.set(segment, item);
    }
  }
  return groups;
}

/** Reports a group once where it was found, or at each step to blame, or not at all if too few copies have it. */
function reportGroup<T>({ first, itemsBySegment }: OccurrenceGroup<T>): MappedDiagnostic<T>[] {
  if (itemsBySegment.size >= requiredCopyCount(first)) return [[first.item, first.sourceSpan]];
  if (!mayBlameStep(first)) return [];

  const atSteps: MappedDiagnostic<T>[] = [];
  for (const [segment, item] of itemsBySegment) {
    const statement = segment.copy!.step?.statement;
    if (statement) atSteps.push([item, statement, first.sourceSpan]);
  }
  return atSteps;
}

/** How many copies must have the diagnostic for it to be reported where it was found. */
function requiredCopyCount(occurrence: Occurrence<unknown>): number {
  const { copy } = occurrence.segment;
  if (!copy) return 1;
  const { blame, quorum } = occurrence.diagnostic;
  // A block with one step can never reach a count of 2, so that step is blamed.
  if (mayBlameStep(occurrence)) return Math.max(blame === "stepUnlessAllOfSeveral" ? 2 : 1, copy.copies);
  return quorum === "everyCopy" || quorum === "everyCopyAndDuplicate" ? copy.copies : 1;
}

function mayBlameStep({ diagnostic, segment, sourceSpan }: Occurrence<unknown>): boolean {
  return diagnostic.blame !== "condition" && isInTestOfResult(segment.copy, sourceSpan);
}

/** In a copy of `aborted || try.result.error`, this holds for any span that is not within `aborted`. */
function isInTestOfResult(copy: Copy | undefined, span: Span): boolean {
  if (!copy?.step) return false;
  return !copy.step.otherOperands.some(({ start, end }) => start <= span.start && span.end <= end);
}
