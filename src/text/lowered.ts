import { isOurs, isPlacedError, type PlacedError } from "../syntax/errors.ts";
import type { Rendered, Segment } from "./edits/render.ts";
import { lowerForms } from "./lower.ts";
import { extentsOf, type FormExtent } from "./mapping/extents.ts";
import { markersOf, type Marker } from "./mapping/markers.ts";
import { disk } from "./styles/disk.ts";
import { eject } from "./styles/eject.ts";
import { lint } from "./styles/lint.ts";
import { run } from "./styles/run.ts";
import { types } from "./styles/types.ts";
import type { Reading } from "./reading/read.ts";

const STYLES = { run, eject, types, lint, disk };

export type StyleName = keyof typeof STYLES;

/** Lowered text, with all that leads back to its source. */
export interface Lowered extends Rendered {
  source: string;
  /** Those that no other tool would report. Empty unless errors were tolerated. */
  errors: PlacedError[];
  markers(): Marker[];
  /** Outermost first. */
  extents(): FormExtent[];
}

export function lowerReading(reading: Reading, style: StyleName): Lowered {
  const { text, file } = reading.source;
  const rendered = lowerForms(reading, STYLES[style]);
  const errors = [...(reading.recovery?.skipped ?? []), ...file.errors].filter(
    (error): error is PlacedError => isOurs(error) || isMarkedDeclaration(error, text),
  );
  const { forms } = reading.analysis;
  return {
    ...rendered,
    source: text,
    errors,
    markers: () => markersOf(text, forms, rendered),
    extents: () => extentsOf(forms),
  };
}

export function unchanged(source: string, errors: PlacedError[] = []): Lowered {
  const whole = { start: 0, end: source.length };
  const segments: Segment[] = [{ ...whole, role: "kept", source: whole }];
  return { code: source, segments, source, errors, markers: () => [], extents: () => [] };
}

/** The one error of Babel's that lowering hides, by the braces around a marked body. */
function isMarkedDeclaration(error: SyntaxError, source: string): boolean {
  return (
    isPlacedError(error) &&
    error.reasonCode === "UnexpectedLexicalDeclaration" &&
    source.slice(0, error.pos).trimEnd().endsWith("try")
  );
}
