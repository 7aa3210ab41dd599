// A conversion keeps the types if TypeScript finds the same errors in the file, and infers the same types in all of it.
import { appendTo, groupBy } from "../../../collections.ts";
import { lastAtOrBefore, type Span } from "../../../text/index.ts";
import { isInside, ownerOf, spanOf } from "../../../text/tree.ts";
import { patternsOf } from "../finding/series.ts";
import { ConvertedSource } from "../proving/converted-source.ts";
import type { Conversion } from "../writing/conversion.ts";
import { inferredTypesIn, type InferredType } from "./inferred-types.ts";
import type { TypedText } from "./typed-project.ts";

/**
 * A checker adds "Did you mean" only to its first ten missing names and namespaces, so that depends on what else it has
 * checked. This maps the code of such an error to the code without it.
 */
const WITHOUT_SUGGESTION = new Map([
  [2552, 2304],
  [2833, 2503],
]);

/** All batches of a file are compared with the same text. */
const typesBeforeByText = new WeakMap<TypedText, InferredType[]>();

/**
 * Returns the conversions near which an error or a type changes: `[]` if nothing changes, `undefined` if something
 * changes only outside their functions. `after` is the `edited` text.
 */
export function suspectsByTypes(
  before: TypedText,
  after: TypedText,
  edited: ConvertedSource,
): Conversion[] | undefined {
  const batch = edited.conversions;
  const unedited = new ConvertedSource(edited.source, batch, () => []);
  const errorOffsets = changedErrorOffsets(before, after, unedited, edited);
  const typeOffsets = changedTypeOffsets(before, after, edited);
  if (errorOffsets.length === 0 && typeOffsets.length === 0) return [];

  const suspects = new Set(errorOffsets.flatMap((offset) => unedited.conversionAt(offset) ?? []));
  const errorsElsewhere = errorOffsets.filter((offset) => !unedited.conversionAt(offset));
  const offsets = [...errorsElsewhere, ...typeOffsets].sort((a, b) => a - b);
  for (const conversion of batch) {
    const { start, end } = spanOf(ownerOf(conversion.series.guards[0].path).node);
    const lastOffset = offsets[lastAtOrBefore(offsets.length, (index) => offsets[index]!, end - 1)];
    if (lastOffset !== undefined && lastOffset >= start) suspects.add(conversion);
  }
  return suspects.size > 0 ? [...suspects] : undefined;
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
  function keyOf(sourceOffset: number, code: number): string {
    const isReplaced = edited.toEditedOffset(sourceOffset) === undefined;
    const offset = isReplaced ? unedited.conversionAt(sourceOffset)!.start : sourceOffset;
    return `${offset} ${WITHOUT_SUGGESTION.get(code) ?? code}`;
  }
  const keysBefore = new Set(before.errors.map(({ start, code }) => keyOf(start, code)));
  const keysAfter = new Set<string>();
  for (const { start, code } of after.errors) {
    keysAfter.add(keyOf(edited.toSourceOffset(start) ?? edited.conversionAt(start)!.start, code));
  }
  const changedKeys = [...keysBefore, ...keysAfter].filter((key) => keysBefore.has(key) !== keysAfter.has(key));
  return changedKeys.map((key) => parseInt(key));
}

/** Returns the source offsets of the declarations that both texts have, but with other types. */
function changedTypeOffsets(before: TypedText, after: TypedText, edited: ConvertedSource): number[] {
  if (!typesBeforeByText.has(before)) typesBeforeByText.set(before, inferredTypesIn(before));
  const keyOf = (offset: number, property = ""): string => `${offset} ${property}`;
  const typesBefore = groupBy(typesBeforeByText.get(before)!, ({ offset, property }) => keyOf(offset, property));
  const typesAfter = new Map<string, InferredType[]>();
  for (const inferred of inferredTypesIn(after)) {
    const offset = edited.toSourceOffset(inferred.offset);
    if (offset !== undefined) appendTo(typesAfter, keyOf(offset, inferred.property), inferred);
  }

  // The variables of a pattern are meant to change: the check gives them the narrower types that their uses had.
  const patterns: Span[] = edited.conversions.flatMap(({ series }) => patternsOf(series).map(spanOf));
  // The guards may assign a property several times, and the handler assigns it once.
  const distinct = (types: InferredType[]): string => [...new Set(types.map(({ type }) => type))].sort().join();
  const offsets: number[] = [];
  for (const [key, types] of typesBefore) {
    const { offset } = types[0]!;
    const typesNow = typesAfter.get(key);
    if (typesNow && !isInside(patterns, offset) && distinct(typesNow) !== distinct(types)) offsets.push(offset);
  }
  return offsets;
}
