// Lowers half-typed code. An editor asks at each keystroke, so only the top-level statements around the change are
// lowered again, and the result is spliced into the previous lowered text.
//
// A _cut_ is a line start between two top-level statements, and a _chunk_ is the source between two cuts.
import { isLocatedError, type LocatedError } from "../syntax/errors.ts";
import { lastAtOrBefore, Lines } from "../syntax/lines.ts";
import { changeBetween } from "./editing/text-edit.ts";
import type { Rendered } from "./edits/render.ts";
import { spliceExcerpts, type Excerpt } from "./edits/splice.ts";
import { renderAnalyzed, type StyleName } from "./lower.ts";
import { Lowered, unchanged } from "./lowered.ts";
import { GeneratedNames } from "./mapping/generated-names.ts";
import { cutOffsetsOf } from "./reading/cuts.ts";
import { errorsToReportOf } from "./reading/errors.ts";
import { analyzeFile, analyzeDamagedFile, type AnalyzedFile } from "./reading/analyze-file.ts";

/** What is remembered of a lowered text, so that the next change can build on it. */
interface RelowerState {
  rendered: Rendered;
  /** The cuts in ascending order, without the two ends of the source. */
  cuts: number[];
  /** Where the parser or the analysis found an error, ours or not. */
  errorOffsets: number[];
}

/** The chunks to lower again, in offsets of the previous source. */
interface DirtyRange {
  from: number;
  /** This is `undefined` if the range reaches the end of the source. */
  to: number | undefined;
  /** If there is a `to`: the start of the range's last chunk, which is unchanged. */
  lastChunkStart: number | undefined;
  /** How far the change moves the text after it. */
  shift: number;
}

const relowerStates = new WeakMap<Lowered, RelowerState>();

function errorOffsetsOf({ source }: AnalyzedFile): number[] {
  return source.file.errors.map((error) => (error as LocatedError).pos);
}

/**
 * Like `lower`, for text that may be in the middle of an edit: it collects the errors, and lowers what it can.
 * `previous` is this function's result for an earlier text of the same file, in the same style.
 */
export function lowerTolerantly(
  source: string,
  filename: string,
  style: StyleName,
  previous?: Lowered,
): Lowered | undefined {
  try {
    const relowered = previous ? lowerChange(source, filename, style, previous) : undefined;
    return relowered ?? lowerWhole(source, filename, style);
  } catch (error) {
    if (!isLocatedError(error)) throw error;
    return unchanged(source, [error]);
  }
}

function lowerWhole(source: string, filename: string, style: StyleName): Lowered | undefined {
  const analyzed = analyzeFile(source, filename, "tolerateAllErrors");
  if (!analyzed) return undefined;
  const rendered = renderAnalyzed(analyzed, style);
  const lowered = new Lowered(source, rendered, errorsToReportOf(analyzed), () => analyzed);
  const cuts = cutOffsetsOf(analyzed)?.filter((cut) => cut < source.length);
  if (cuts) relowerStates.set(lowered, { rendered, cuts, errorOffsets: errorOffsetsOf(analyzed) });
  return lowered;
}

/** Lowers only the chunks around the change. Returns `undefined` if the result could differ from `lowerWhole`'s. */
function lowerChange(source: string, filename: string, style: StyleName, previous: Lowered): Lowered | undefined {
  const state = relowerStates.get(previous);
  if (!state) return undefined;
  const range = dirtyRangeOf(previous.source, source, state.cuts);
  // An error outside the range would be lost, since only the range is parsed.
  if (!state.errorOffsets.every((offset) => isInDirtyRange(range, offset))) return undefined;

  const analyzed = analyzeDirtyRange(source, filename, range, state.rendered);
  if (!analyzed) return undefined;
  const rangeCuts = cutOffsetsOf(analyzed);
  if (!rangeCuts || !keepsLastChunk(range, rangeCuts)) return undefined;

  const renderedRange = renderAnalyzed(analyzed, style);
  const names = previous.names.with(new GeneratedNames(renderedRange.code, analyzed.analysis));
  // Each part chose its generated names without seeing the rest of the new source, which may use the same names.
  if (names.occurIn(source)) return undefined;

  const rendered = spliceDirtyRange(state.rendered, renderedRange, range);
  const analyzeWhole = (): AnalyzedFile | undefined => analyzeFile(source, filename, "tolerateAllErrors");
  const lowered = new Lowered(source, rendered, errorsToReportOf(analyzed), analyzeWhole, names);
  const innerCuts = rangeCuts.filter((cut) => cut < source.length);
  const cuts = spliceCuts(state.cuts, innerCuts, range);
  relowerStates.set(lowered, { rendered, cuts, errorOffsets: errorOffsetsOf(analyzed) });
  return lowered;
}

/** The changed chunks, and one unchanged chunk on each side, since the change may join a statement to its neighbour. */
function dirtyRangeOf(previousSource: string, source: string, cuts: number[]): DirtyRange {
  const change = changeBetween(previousSource, source);
  const cutIndexUpTo = (offset: number): number => lastAtOrBefore(cuts.length, (i) => cuts[i]!, offset);
  const firstChanged = cutIndexUpTo(change.start);
  const lastChanged = cutIndexUpTo(change.end);
  // Chunk `i` lies between `cuts[i]` and `cuts[i + 1]`, and the file's first chunk has the index -1.
  return {
    from: cuts[firstChanged - 1] ?? 0,
    to: cuts[lastChanged + 2],
    lastChunkStart: cuts[lastChanged + 1],
    shift: source.length - previousSource.length,
  };
}

function isInDirtyRange({ from, to = Infinity }: DirtyRange, offset: number): boolean {
  return from <= offset && offset < to;
}

/** Analyzes the range of the new source alone. White space replaces the text before it, so that its offsets stay. */
function analyzeDirtyRange(
  source: string,
  filename: string,
  range: DirtyRange,
  previous: Rendered,
): AnalyzedFile | undefined {
  const { from, to, shift } = range;
  const text = paddingLike(source.slice(0, from)) + source.slice(from, to === undefined ? undefined : to + shift);
  const analyzed = analyzeFile(text, filename, "tolerateAllErrors");
  if (analyzed) return analyzed;

  // The range alone is plain code. The file is still ours if it has a form elsewhere.
  const hasFormsElsewhere = previous.segments.some(
    (segment) => segment.role === "replacement" && !isInDirtyRange(range, segment.source!.start),
  );
  return hasFormsElsewhere ? analyzeDamagedFile(text, filename) : undefined;
}

/** White space as long as the text, and with as many lines, so that what follows keeps its offsets and lines. */
function paddingLike(text: string): string {
  const lineBreakCount = new Lines(text).starts.length - 1;
  return "\n".repeat(lineBreakCount).padStart(text.length);
}

/** Whether the range's last chunk still lies between two cuts. If not, the change may affect later text. */
function keepsLastChunk({ to, lastChunkStart, shift }: DirtyRange, rangeCuts: number[]): boolean {
  if (to === undefined) return true;
  return rangeCuts.includes(lastChunkStart! + shift) && rangeCuts.includes(to + shift);
}

function spliceDirtyRange(previous: Rendered, renderedRange: Rendered, { from, to, shift }: DirtyRange): Rendered {
  const excerpts: Excerpt[] = [
    { rendered: previous, from: 0, to: from },
    { rendered: renderedRange, from },
  ];
  if (to !== undefined) excerpts.push({ rendered: previous, from: to, shift });
  return spliceExcerpts(excerpts);
}

function spliceCuts(previousCuts: number[], rangeCuts: number[], { from, to = Infinity, shift }: DirtyRange): number[] {
  const cutsBefore = previousCuts.filter((cut) => cut <= from);
  const cutsAfter = previousCuts.filter((cut) => cut > to).map((cut) => cut + shift);
  return [...cutsBefore, ...rangeCuts, ...cutsAfter];
}
