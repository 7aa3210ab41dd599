// An editor lowers a file at each key. Only the top-level statements around the change are read again.
import { isPlacedError, type PlacedError } from "../syntax/errors.ts";
import { lastAtOrBefore, Lines } from "../syntax/lines.ts";
import { changeBetween } from "./editing/text-edit.ts";
import type { Rendered } from "./edits/render.ts";
import { spliced } from "./edits/splice.ts";
import { renderReading, type StyleName } from "./lower.ts";
import { Lowered, unchanged } from "./lowered.ts";
import { GeneratedNames } from "./mapping/generated-names.ts";
import { cutsOf } from "./reading/cuts.ts";
import { ownErrorsOf } from "./reading/errors.ts";
import { read, readDamaged, type Reading } from "./reading/analyze-file.ts";

/** What the next change can build on. */
interface Basis {
  rendered: Rendered;
  /** The places between the pieces, without the two ends of the source. */
  cuts: number[];
  /** Where the parser or the analysis found an error, ours or not. */
  flaws: number[];
}

const bases = new WeakMap<Lowered, Basis>();

const flawsOf = ({ source }: Reading): number[] => source.file.errors.map((error) => (error as PlacedError).pos);

/**
 * Like `lower`, for text that may be in the middle of an edit: it collects the errors, and lowers what it can.
 * `previous` is what it gave for an earlier text of this file, in this style.
 */
export function lowerTolerantly(
  source: string,
  filename: string,
  style: StyleName,
  previous?: Lowered,
): Lowered | undefined {
  try {
    return (previous && lowerChange(source, filename, style, previous)) ?? lowerWhole(source, filename, style);
  } catch (error) {
    if (!isPlacedError(error)) throw error;
    return unchanged(source, [error]);
  }
}

function lowerWhole(source: string, filename: string, style: StyleName): Lowered | undefined {
  const reading = read(source, filename, "damage");
  if (!reading) return undefined;
  const rendered = renderReading(reading, style);
  const lowered = new Lowered(source, rendered, ownErrorsOf(reading), () => reading);
  const cuts = cutsOf(reading)?.filter((cut) => cut < source.length);
  if (cuts) bases.set(lowered, { rendered, cuts, flaws: flawsOf(reading) });
  return lowered;
}

/** Gives nothing where the result could differ from that for the whole text. */
function lowerChange(source: string, filename: string, style: StyleName, previous: Lowered): Lowered | undefined {
  const basis = bases.get(previous);
  if (!basis) return undefined;
  const { cuts, flaws, rendered: old } = basis;
  const change = changeBetween(previous.source, source);
  const shift = source.length - previous.source.length;

  // One unchanged piece on each side comes along, since the change may join a statement to its neighbour.
  const [before, after] = [change.start, change.end].map((offset) =>
    lastAtOrBefore(cuts.length, (i) => cuts[i]!, offset),
  );
  const [from, to] = [cuts[before! - 1] ?? 0, cuts[after! + 2]];
  const isInside = (offset: number): boolean => from <= offset && offset < (to ?? Infinity);
  if (!flaws.every(isInside)) return undefined;

  const text = paddingLike(source.slice(0, from)) + source.slice(from, to && to + shift);
  const hasOtherForms = old.segments.some(({ role, source }) => role === "standIn" && !isInside(source!.start));
  const reading = read(text, filename, "damage") ?? (hasOtherForms ? readDamaged(text, filename) : undefined);
  const ownCuts = reading && cutsOf(reading);
  if (!ownCuts || (to && !(ownCuts.includes(cuts[after! + 1]! + shift) && ownCuts.includes(text.length))))
    return undefined;

  const own = renderReading(reading, style);
  const names = previous.names.with(new GeneratedNames(own.code, reading.analysis));
  if (names.occurIn(source)) return undefined;
  const rendered = spliced([
    { rendered: old, from: 0, to: from },
    { rendered: own, from },
    ...(to ? [{ rendered: old, from: to, shift }] : []),
  ]);
  const lowered = new Lowered(source, rendered, ownErrorsOf(reading), () => read(source, filename, "damage"), names);
  bases.set(lowered, {
    rendered,
    cuts: [
      ...cuts.filter((cut) => cut <= from),
      ...ownCuts.filter((cut) => cut < source.length),
      ...(to ? cuts.filter((cut) => cut > to).map((cut) => cut + shift) : []),
    ],
    flaws: flawsOf(reading),
  });
  return lowered;
}

/** White space as long as the text, and with as many lines, so that what follows keeps its places. */
function paddingLike(text: string): string {
  return "\n".repeat(new Lines(text).starts.length - 1).padStart(text.length);
}
