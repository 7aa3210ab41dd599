// A debugger sets a line's breakpoint where the line's leftmost mapped place leads. On a step's line that place is the
// `try`, which leads to the check after the step. On the condition's line it is the `break`, which leads to the label.
import type { SourceMapSegment } from "@jridgewell/sourcemap-codec";
import type { BreakIfForm, Form } from "../analysis/forms.ts";
import { lastAtOrBefore } from "../syntax/lines.ts";
import type { Node } from "../syntax/nodes.ts";

/** Another compiler keeps only the mappings at its own tokens, so a map that is `handedOn` cannot rely on blanks. */
export type MapUse = "final" | "handedOn";

/** A line and a column of the source in one number, which keeps their order. */
type Origin = number;

const COLUMNS = 2 ** 26;
const lineOf = (origin: Origin): number => Math.floor(origin / COLUMNS);
const originAt = ({ loc }: Node, edge: "start" | "end" = "start"): Origin =>
  (loc![edge].line - 1) * COLUMNS + loc![edge].column;
const originOf = (segment?: SourceMapSegment): Origin =>
  segment && segment.length > 1 ? segment[2]! * COLUMNS + segment[3]! : -1;
const segmentTo = (column: number, origin: Origin): SourceMapSegment => [column, 0, lineOf(origin), origin % COLUMNS];

interface CheckMarker {
  block: BreakIfForm;
  /** The statements of its step. The block's own keyword has none. */
  step: Node[] | undefined;
}

function markersOf(forms: Form[]): Map<Origin, CheckMarker> {
  const markers = new Map<Origin, CheckMarker>();
  for (const form of forms) {
    if (form.kind === "mark" && form.block)
      markers.set(originAt(form.node), { block: form.block, step: [form.node.body] });
    if (form.kind !== "breakIf") continue;
    markers.set(originAt(form.node), { block: form, step: undefined });
    for (const { marker, statements, checked } of form.steps) {
      if (marker && checked) markers.set(originAt(marker), { block: form, step: statements });
    }
  }
  return markers;
}

/** Makes a step's line lead to before the step, and the condition's line to before each check. */
export function withBreakpoints(mappings: SourceMapSegment[][], forms: Form[], use: MapUse): SourceMapSegment[][] {
  const markers = markersOf(forms);
  const { markerBefore, movedTo } = placesFor(markers, mappings, use);
  // By line. Most segments are of no interest, and this tells so faster than the maps.
  const columnsOfInterest: Set<number>[] = [];
  for (const origin of [...markers.keys(), ...[...markerBefore.keys()].map(originOf)]) {
    (columnsOfInterest[lineOf(origin)] ??= new Set()).add(origin % COLUMNS);
  }

  function mend(segment: SourceMapSegment, next: SourceMapSegment | undefined, result: SourceMapSegment[]): void {
    const [column, origin] = [segment[0], originOf(segment)];
    const blank = Math.max(column - 1, result.at(-1)?.[0] ?? 0);
    if (markerBefore.has(segment)) result.push(segmentTo(blank, markerBefore.get(segment)!));
    const marker = markers.get(origin);
    if (!marker) return void result.push(segment);

    const { test, body } = marker.block.node;
    const startsCheck = originAt(test) <= originOf(next) && originOf(next) < originAt(test, "end");
    if (startsCheck) result.push(segmentTo(blank, originAt(test)));
    const isBlockStart = !marker.step && !startsCheck;
    result.push(segmentTo(column, isBlockStart ? originAt(body) : (movedTo.get(origin) ?? origin)));
  }

  return mappings.map((segments) => {
    const result: SourceMapSegment[] = [];
    for (let index = 0; index < segments.length; index++) {
      const segment = segments[index]!;
      if (segment.length !== 1 && columnsOfInterest[segment[2]]?.has(segment[3]))
        mend(segment, segments[index + 1], result);
      else result.push(segment);
    }
    return result;
  });
}

interface MarkerPlaces {
  /** By the segment at which a debugger would stop if the marker were not there. */
  markerBefore: Map<SourceMapSegment, Origin>;
  /** In a map that is handed on, a check leads to the last of its step on the marker's line instead. */
  movedTo: Map<Origin, Origin>;
}

function placesFor(markers: Map<Origin, CheckMarker>, mappings: SourceMapSegment[][], use: MapUse): MarkerPlaces {
  const byLine = new Map<number | undefined, SourceMapSegment[]>();
  for (const { step } of markers.values()) if (step) byLine.set(lineOf(originAt(step[0]!)), []);
  for (const segments of mappings) for (const segment of segments) byLine.get(segment[2])?.push(segment);
  for (const segments of byLine.values()) segments.sort((a, b) => a[3]! - b[3]!);

  const places: MarkerPlaces = { markerBefore: new Map(), movedTo: new Map() };
  for (const [marker, { step }] of markers) {
    if (!step) continue;
    const start = originAt(step[0]!);
    const segments = byLine.get(lineOf(start))!;
    const lastBefore = (limit: Origin): number =>
      lastAtOrBefore(segments.length, (i) => originOf(segments[i]), limit - 1);
    const [first, last] = [segments[lastBefore(start) + 1], segments[lastBefore(originAt(step.at(-1)!, "end"))]];
    if (first) places.markerBefore.set(first, marker);
    if (use === "handedOn" && lineOf(start) === lineOf(marker)) places.movedTo.set(marker, originOf(last));
  }
  return places;
}
