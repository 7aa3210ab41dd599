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
const lineOf = (place: Origin): number => Math.floor(place / COLUMNS);
const placeOf = ({ loc }: Node, edge: "start" | "end" = "start"): Origin =>
  (loc![edge].line - 1) * COLUMNS + loc![edge].column;
const originOf = (segment?: SourceMapSegment): Origin =>
  segment && segment.length > 1 ? segment[2]! * COLUMNS + segment[3]! : -1;
const segmentTo = (column: number, place: Origin): SourceMapSegment => [column, 0, lineOf(place), place % COLUMNS];

interface CheckMarker {
  block: BreakIfForm;
  /** Where its step starts. */
  step: Origin | undefined;
}

function markersOf(forms: Form[]): Map<Origin, CheckMarker> {
  const markers = new Map<Origin, CheckMarker>();
  for (const form of forms) {
    if (form.kind === "mark" && form.block)
      markers.set(placeOf(form.node), { block: form.block, step: placeOf(form.node.body) });
    if (form.kind !== "breakIf") continue;
    markers.set(placeOf(form.node), { block: form, step: undefined });
    for (const { marker, statements, checked } of form.steps) {
      if (marker && checked) markers.set(placeOf(marker), { block: form, step: placeOf(statements[0]!) });
    }
  }
  return markers;
}

/** Makes a step's line lead to before the step, and the condition's line to before each check. */
export function withBreakpoints(mappings: SourceMapSegment[][], forms: Form[], use: MapUse): SourceMapSegment[][] {
  const markers = markersOf(forms);
  const markerBefore = markersByFirstSegment(mappings, markers);
  return mappings.map((segments) => {
    const result: SourceMapSegment[] = [];
    segments.forEach((segment, index) => {
      const [column, origin] = [segment[0], originOf(segment)];
      const addBefore = (place: Origin): number =>
        result.push(segmentTo(Math.max(column - 1, result.at(-1)?.[0] ?? 0), place));
      if (markerBefore.has(segment)) addBefore(markerBefore.get(segment)!);
      const marker = markers.get(origin);
      if (!marker) return void result.push(segment);

      const { test, body } = marker.block.node;
      const next = originOf(segments[index + 1]);
      const startsCheck = placeOf(test) <= next && next < placeOf(test, "end");
      if (startsCheck) addBefore(placeOf(test));
      if (marker.step === undefined) result.push(startsCheck ? segment : segmentTo(column, placeOf(body)));
      else if (use === "handedOn" && lineOf(marker.step) === lineOf(origin))
        result.push(segmentTo(column, marker.step));
      else result.push(segment);
    });
    return result;
  });
}

/** For each marker, the segment at which a debugger would stop if the marker were not there. */
function markersByFirstSegment(
  mappings: SourceMapSegment[][],
  markers: Map<Origin, CheckMarker>,
): Map<SourceMapSegment, Origin> {
  const byLine = new Map<number | undefined, SourceMapSegment[]>();
  for (const { step } of markers.values()) if (step !== undefined) byLine.set(lineOf(step), []);
  for (const segments of mappings) for (const segment of segments) byLine.get(segment[2])?.push(segment);
  for (const segments of byLine.values()) segments.sort((a, b) => a[3]! - b[3]!);

  const found = new Map<SourceMapSegment, Origin>();
  for (const [place, { step }] of markers) {
    if (step === undefined) continue;
    const segments = byLine.get(lineOf(step))!;
    const first = segments[lastAtOrBefore(segments.length, (i) => originOf(segments[i]), step - 1) + 1];
    if (first) found.set(first, place);
  }
  return found;
}
