// A conversion keeps the types if TypeScript finds the same errors in the file, and infers the same in its function.
import type { Span } from "../../../text/index.ts";
import { isInside, ownerOf, spanOf } from "../../../text/tree.ts";
import { ConvertedSource } from "../proving/converted-source.ts";
import { inferredTypesIn } from "./inferred-types.ts";
import type { LintedProject, TypedText } from "./project.ts";
import type { Conversion } from "../writing/write.ts";

export class TypeComparison {
  /** The check of the unchanged source, which all batches share. */
  #before: TypedText | undefined;

  constructor(
    private readonly project: LintedProject,
    private readonly source: string,
  ) {}

  /**
   * Returns the conversions near which an error or a type changes: `[]` if nothing changes, `undefined` if errors
   * change only outside their functions.
   */
  suspectsIn(batch: Conversion[]): Conversion[] | undefined {
    const unedited = new ConvertedSource(this.source, batch, () => []);
    const edited = new ConvertedSource(this.source, batch, ({ edits }) => edits);
    this.#before ??= this.project.check(this.source);
    const before = this.#before;
    const after = this.project.check(edited.text);
    const functionSpans = batch.map(({ series }) => spanOf(ownerOf(series.guards[0].path).node));
    const conversionsInFunctionsAt = (offset: number): Conversion[] =>
      batch.filter((_conversion, index) => functionSpans[index]!.start <= offset && offset < functionSpans[index]!.end);

    const errorOffsets = changedErrorOffsets(before, after, unedited, edited);
    const suspects = new Set(
      errorOffsets.flatMap((offset) => unedited.conversionAt(offset) ?? conversionsInFunctionsAt(offset)),
    );

    const compared = outermostSpans(functionSpans);
    // The variables of a pattern are meant to change: the check gives them the narrower types that their uses had.
    const skipped = outermostSpans(patternSpansIn(batch));
    const typesAfter = inferredTypesIn(this.project.ts, after);
    for (const [offset, getTypeBefore] of inferredTypesIn(this.project.ts, before)) {
      if (!isInside(compared, offset) || isInside(skipped, offset)) continue;
      const editedOffset = edited.toEditedOffset(offset);
      const getTypeAfter = editedOffset === undefined ? undefined : typesAfter.get(editedOffset);
      if (!getTypeAfter || getTypeAfter() === getTypeBefore()) continue;
      for (const conversion of conversionsInFunctionsAt(offset)) suspects.add(conversion);
    }
    return suspects.size === 0 && errorOffsets.length > 0 ? undefined : [...suspects];
  }
}

/**
 * Returns the source offsets of the errors that only one of the two texts has. An error in replaced or new text counts
 * as being at the start of its conversion, so that an error in a guard matches the same error in the condition or
 * handler.
 */
function changedErrorOffsets(
  before: TypedText,
  after: TypedText,
  unedited: ConvertedSource,
  edited: ConvertedSource,
): number[] {
  // Each key is an offset and an error code, as in "120 2345".
  const keysBefore = new Set<string>();
  for (const { start, code } of before.errors) {
    const isReplaced = edited.toEditedOffset(start) === undefined;
    const offset = isReplaced ? unedited.conversionAt(start)!.start : start;
    keysBefore.add(`${offset} ${code}`);
  }
  const keysAfter = new Set<string>();
  for (const { start, code } of after.errors) {
    const offset = edited.toSourceOffset(start) ?? edited.conversionAt(start)!.start;
    keysAfter.add(`${offset} ${code}`);
  }
  const changedKeys = [...keysBefore, ...keysAfter].filter((key) => keysBefore.has(key) !== keysAfter.has(key));
  return changedKeys.map((key) => parseInt(key));
}

/** Returns the spans of the destructuring patterns whose parts the guards test. */
function patternSpansIn(batch: Conversion[]): Span[] {
  const guards = batch.flatMap(({ series }) => series.guards);
  return guards.filter(({ pattern }) => pattern).map(({ pattern }) => spanOf(pattern!.declarations[0]!.id));
}

/** Returns the spans that are inside no other, in source order. */
function outermostSpans(spans: Span[]): Span[] {
  const outermost: Span[] = [];
  for (const span of spans.toSorted((a, b) => a.start - b.start || b.end - a.end)) {
    const previousEnd = outermost.at(-1)?.end ?? 0;
    if (span.end > previousEnd) outermost.push(span);
  }
  return outermost;
}
