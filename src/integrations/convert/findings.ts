// Finds the series of one file and proves a conversion for each. The lint rule and `break-if convert` both start here.
//
// A *series* is a set of equal guards that one block could replace (finding/), and a *conversion* is one way to write
// that block (writing/). A conversion is offered only if ejecting undoes it (proving/) and it keeps the types (types/).
import type { AnalyzedFile, SourceText } from "../../text/tree.ts";
import { denseRunsOf } from "./finding/runs.ts";
import { findSeries, patternsOf, type Series } from "./finding/series.ts";
import { ConvertedSource } from "./proving/converted-source.ts";
import { proveConversions, type Finding, type Verifier } from "./proving/proof.ts";
import { failingRoundTrip } from "./proving/round-trip.ts";
import type { Reason } from "./reasons.ts";
import { createPlainDataTest } from "./types/plain-data.ts";
import { suspectsByTypes } from "./types/type-comparison.ts";
import type { TypedProject } from "./types/typed-project.ts";
import { candidatesOf } from "./writing/candidates.ts";
import type { Conversion } from "./writing/conversion.ts";

export const DEFAULT_MIN_CHECKS = 3;

export interface SurveyedFile {
  /** The absolute path, with forward slashes. */
  path: string;
  source: SourceText;
  minChecks: number;
  /** The series for which a block would be dense, in source order. */
  series: Series[];
  /** How many other series there are. */
  sparseCount: number;
}

/** `analyzed` is `undefined` for a plain file. */
export function surveyFile(
  path: string,
  source: SourceText,
  analyzed: AnalyzedFile | undefined,
  minChecks: number,
): SurveyedFile {
  const blocks = analyzed?.analysis.forms.filter((form) => form.kind === "breakIf") ?? [];
  const checkCounts = new Map(blocks.map(({ node, checkedStatements }) => [node, checkedStatements.length]));
  const allSeries = findSeries(source, minChecks, (block) => checkCounts.get(block)!);
  const runsBySeries = allSeries.map((series) => denseRunsOf(source, series, minChecks));
  const series = runsBySeries.flat().sort((a, b) => a.guards[0].path.node.start! - b.guards[0].path.node.start!);
  const sparseCount = runsBySeries.filter((runs) => runs.length === 0).length;
  return { path, source, minChecks, series, sparseCount };
}

/** This is `undefined` for a file without types, and a reason if its types cannot be compared. */
export type TypeSource = TypedProject | Reason | undefined;

/** Returns the verifiers that show that a conversion does what the guards did. */
export function behaviourVerifiers({ path, source }: SurveyedFile, types: TypeSource): Verifier[] {
  if (typeof types === "string") return [{ reason: types, suspectsIn: (batch) => batch }];

  let isPlainData: ((offset: number) => boolean) | undefined;
  function hasOnlyPlainData({ series }: Conversion): boolean {
    return patternsOf(series).every((pattern) => {
      isPlainData ??= types ? createPlainDataTest((types as TypedProject).before(path)) : () => false;
      return isPlainData(pattern.start!);
    });
  }
  return [
    { reason: "notPlainData", suspectsIn: (batch) => batch.filter((conversion) => !hasOnlyPlainData(conversion)) },
    { reason: "roundTrip", suspectsIn: (batch) => failingRoundTrip(source.text, path, batch) },
  ];
}

/** Returns those verifiers, and for a file with types the one that compares them. */
export function allVerifiers(file: SurveyedFile, types: TypeSource): Verifier[] {
  const verifiers = behaviourVerifiers(file, types);
  if (typeof types !== "object") return verifiers;
  const { path, source } = file;
  const suspectsIn: Verifier["suspectsIn"] = (batch) => {
    const edited = new ConvertedSource(source.text, batch);
    const after = types.after(new Map([[path, edited.text]]));
    return suspectsByTypes(types.before(path), after(path), edited);
  };
  return [...verifiers, { reason: "types", suspectsIn }];
}

/** Returns a finding for each series of the file, in source order. The conversions may overlap. */
export function findingsIn({ path, source, minChecks, series }: SurveyedFile, verifiers: Verifier[]): Finding[] {
  return proveConversions(series, (one) => candidatesOf(source, path, one, minChecks), verifiers);
}
