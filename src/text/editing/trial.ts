// Tries out edits that add forms, so that a lint rule offers only fixes that compile.
import { analyzeUnlessInvalid } from "./keeps-forms.ts";
import { applyEdits, type TextEdit } from "./text-edit.ts";

/**
 * Returns the edits with which the source still compiles. A parse for each edit would take quadratic time, so they are
 * tried in batches, and a batch is halved only if it fails. The halves that pass are not tried together again.
 */
export function editsThatCompile<T extends TextEdit>(source: string, filename: string, edits: T[]): Set<T> {
  function filterBatch(batch: T[]): T[] {
    if (analyzeUnlessInvalid(applyEdits(source, batch), filename)) return batch;
    if (batch.length <= 1) return [];
    const half = Math.floor(batch.length / 2);
    return [...filterBatch(batch.slice(0, half)), ...filterBatch(batch.slice(half))];
  }
  return new Set(disjointBatchesOf(edits).flatMap(filterBatch));
}

/** Splits edits into batches. The edits of one batch are in order, and neither overlap nor touch. */
function disjointBatchesOf<T extends TextEdit>(edits: T[]): T[][] {
  const batches: T[][] = [];
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    const batch = batches.find((candidate) => candidate.at(-1)!.end < edit.start);
    if (batch) batch.push(edit);
    else batches.push([edit]);
  }
  return batches;
}
