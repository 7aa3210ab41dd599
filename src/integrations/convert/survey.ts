// *Surveys* a file, which is to find its series, and proves a conversion for each. The lint rule and `break-if convert`
// both start here.
//
// A *series* is a set of equal guards that one block could replace (finding/), and a *conversion* is one way to write
// that block (writing/). A conversion is offered only if ejecting undoes it (proving/) and it keeps the types (types/).
import type { AnalyzedFile, SourceText } from "../../text/tree.ts";
import { denseRunsOf } from "./finding/runs.ts";
import { findSeries, type Series } from "./finding/series.ts";
import { proveConversions, type SeriesOutcome, type Verifier } from "./proving/proof.ts";
import { candidatesOf } from "./writing/candidates.ts";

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

/** Returns an outcome for each series of the file, in source order. The conversions may overlap. */
export function outcomesOf({ path, source, minChecks, series }: SurveyedFile, verifiers: Verifier[]): SeriesOutcome[] {
  return proveConversions(series, (one) => candidatesOf(source, path, one, minChecks), verifiers);
}
