// Mends a source map, so that a breakpoint on a line of a block stops where the user expects.
//
// For a breakpoint on a source line, a debugger takes the leftmost mapped position of that line, and stops at the
// generated code for it. Unmended, that goes wrong on both of these lines:
//
//   break if stop {     `break` maps to the label, so the debugger would not stop at the checks.
//     try load();       `try` maps to the check, so the debugger would stop only after `load()` has run.
//
// So we add a mapping on the blank before each step, for its marker, and one on the blank before each check, for the
// condition. The label is mapped to the block's `{`, which leaves the condition leftmost on its line.
import type { SourceMapSegment } from "@jridgewell/sourcemap-codec";
import type { BreakIfForm, Form } from "../analysis/forms.ts";
import { lastAtOrBefore } from "../syntax/lines.ts";
import type { Node, SpanEdge } from "../syntax/nodes.ts";

/**
 * A "final" map goes to the debugger as it is. A "forNextCompiler" map goes through another compiler first. That
 * compiler keeps only the mappings at its own tokens, so such a map cannot rely on mappings at blanks.
 */
export type MapUse = "final" | "forNextCompiler";

/**
 * A source position in one number, `line * COLUMNS_PER_LINE + column`, both from 0. Origins compare in source order.
 */
type Origin = number;

const COLUMNS_PER_LINE = 2 ** 26;
const NO_ORIGIN = -1;

function lineOfOrigin(origin: Origin): number {
  return Math.floor(origin / COLUMNS_PER_LINE);
}

function columnOfOrigin(origin: Origin): number {
  return origin % COLUMNS_PER_LINE;
}

function originOfNode(node: Node, edge: SpanEdge = "start"): Origin {
  const { line, column } = node.loc![edge];
  return (line - 1) * COLUMNS_PER_LINE + column;
}

// A segment is `[generatedColumn, sourceIndex, sourceLine, sourceColumn]`, or `[generatedColumn]` if it has no source.
const GENERATED_COLUMN = 0;
const SOURCE_LINE = 2;
const SOURCE_COLUMN = 3;

function originOfSegment(segment: SourceMapSegment | undefined): Origin {
  if (!segment || segment.length === 1) return NO_ORIGIN;
  return segment[SOURCE_LINE] * COLUMNS_PER_LINE + segment[SOURCE_COLUMN];
}

function createMapSegment(generatedColumn: number, origin: Origin): SourceMapSegment {
  return [generatedColumn, 0, lineOfOrigin(origin), columnOfOrigin(origin)];
}

/** A keyword that a check may map to: a `try`, a `step:`, or the `break` of a block. */
interface CheckMarker {
  block: BreakIfForm;
  /** The statements of the marker's step, or `undefined` for the block's `break`. */
  step: Node[] | undefined;
}

/** Returns the markers of all blocks, keyed by the origin of each keyword. */
function checkMarkersOf(forms: Form[]): Map<Origin, CheckMarker> {
  const markers = new Map<Origin, CheckMarker>();
  for (const form of forms) {
    if (form.kind === "mark" && form.block) {
      markers.set(originOfNode(form.node), { block: form.block, step: [form.node.body] });
    } else if (form.kind === "breakIf") {
      markers.set(originOfNode(form.node), { block: form, step: undefined });
      for (const { marker, statements, checked } of form.steps) {
        if (marker && checked) markers.set(originOfNode(marker), { block: form, step: statements });
      }
    }
  }
  return markers;
}

/**
 * Returns new mappings, in which a breakpoint on a step's line stops before the step, and one on the condition's line
 * stops before each check. `mappings` has a list of segments for each generated line.
 */
export function withBreakpoints(mappings: SourceMapSegment[][], forms: Form[], use: MapUse): SourceMapSegment[][] {
  const markers = checkMarkersOf(forms);
  const { markerBefore, movedTo } = planStepMappings(markers, mappings, use);
  // Few segments need mending, and this index finds them faster than look-ups in `markers` and `markerBefore`.
  const stepStarts = [...markerBefore.keys()].map(originOfSegment);
  const columnsToMend = columnsByLine([...markers.keys(), ...stepStarts]);

  /** Appends `segment`, or its replacement, to the `output` for its line, after any new segment that goes before it. */
  function appendMended(
    segment: SourceMapSegment,
    next: SourceMapSegment | undefined,
    output: SourceMapSegment[],
  ): void {
    const column = segment[GENERATED_COLUMN];
    // A new segment goes on the blank before this one, but not before the previous segment.
    const blankColumn = Math.max(column - 1, output.at(-1)?.[GENERATED_COLUMN] ?? 0);
    if (markerBefore.has(segment)) output.push(createMapSegment(blankColumn, markerBefore.get(segment)!));

    const origin = originOfSegment(segment);
    const marker = markers.get(origin);
    if (!marker) {
      output.push(segment);
      return;
    }

    // The segment is the `if (` of a check if a copy of the condition comes next.
    const { test, body } = marker.block.node;
    const nextOrigin = originOfSegment(next);
    const startsCheck = originOfNode(test) <= nextOrigin && nextOrigin < originOfNode(test, "end");
    if (startsCheck) output.push(createMapSegment(blankColumn, originOfNode(test)));

    const isBlockStart = !marker.step && !startsCheck;
    const newOrigin = isBlockStart ? originOfNode(body) : (movedTo.get(origin) ?? origin);
    output.push(createMapSegment(column, newOrigin));
  }

  return mappings.map((segments) => {
    const output: SourceMapSegment[] = [];
    for (let index = 0; index < segments.length; index++) {
      const segment = segments[index]!;
      const needsMending = segment.length !== 1 && columnsToMend[segment[SOURCE_LINE]]?.has(segment[SOURCE_COLUMN]);
      if (needsMending) appendMended(segment, segments[index + 1], output);
      else output.push(segment);
    }
    return output;
  });
}

/** Returns a sparse array that has, at the index of each source line, the columns of the origins on that line. */
function columnsByLine(origins: Origin[]): Set<number>[] {
  const columns: Set<number>[] = [];
  for (const origin of origins) {
    const line = lineOfOrigin(origin);
    columns[line] ??= new Set();
    columns[line].add(columnOfOrigin(origin));
  }
  return columns;
}

/** The changes that make a breakpoint on a step's line stop before the step. */
interface StepMappings {
  /** Maps the first segment of each step to the origin of its marker, which gets a new segment just before it. */
  markerBefore: Map<SourceMapSegment, Origin>;
  /**
   * Only for a "forNextCompiler" map, which loses that new segment. Maps the origin of a marker to the origin that its
   * check gets instead: the step's last mapped position on that line, so that the step's start is leftmost.
   */
  movedTo: Map<Origin, Origin>;
}

function planStepMappings(
  markers: Map<Origin, CheckMarker>,
  mappings: SourceMapSegment[][],
  use: MapUse,
): StepMappings {
  const segmentsByLine = segmentsOnStepLines(markers, mappings);
  const plan: StepMappings = { markerBefore: new Map(), movedTo: new Map() };
  for (const [markerOrigin, { step }] of markers) {
    if (!step) continue;
    const stepStart = originOfNode(step[0]!);
    const segments = segmentsByLine.get(lineOfOrigin(stepStart))!;

    const firstOfStep = segments[lastIndexBefore(segments, stepStart) + 1];
    if (firstOfStep) plan.markerBefore.set(firstOfStep, markerOrigin);

    if (use === "forNextCompiler" && lineOfOrigin(stepStart) === lineOfOrigin(markerOrigin)) {
      const stepEnd = originOfNode(step.at(-1)!, "end");
      const lastOfStep = segments[lastIndexBefore(segments, stepEnd)];
      plan.movedTo.set(markerOrigin, originOfSegment(lastOfStep));
    }
  }
  return plan;
}

/** For each source line on which a step starts, returns the segments that map to it, sorted by source column. */
function segmentsOnStepLines(
  markers: Map<Origin, CheckMarker>,
  mappings: SourceMapSegment[][],
): Map<number, SourceMapSegment[]> {
  const segmentsByLine = new Map<number, SourceMapSegment[]>();
  for (const { step } of markers.values()) {
    if (step) segmentsByLine.set(lineOfOrigin(originOfNode(step[0]!)), []);
  }
  for (const segments of mappings) {
    for (const segment of segments) {
      if (segment.length !== 1) segmentsByLine.get(segment[SOURCE_LINE])?.push(segment);
    }
  }
  for (const segments of segmentsByLine.values()) segments.sort((a, b) => a[SOURCE_COLUMN]! - b[SOURCE_COLUMN]!);
  return segmentsByLine;
}

/** Returns the index of the last segment that maps to before `limit`, or -1. The segments must be in source order. */
function lastIndexBefore(segments: SourceMapSegment[], limit: Origin): number {
  return lastAtOrBefore(segments.length, (index) => originOfSegment(segments[index]), limit - 1);
}
