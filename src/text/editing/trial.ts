// Compiles edits that add forms, before they are offered.
import { readEdited } from "./keeps-forms.ts";
import { applied, type TextEdit } from "./text-edit.ts";

/** The edits with which the source compiles. They are tried together, since a parse for each would take quadratic time. */
export function soundEdits<T extends TextEdit>(source: string, filename: string, edits: T[]): Set<T> {
  function attempt(batch: T[]): T[] {
    if (readEdited(applied(source, batch), filename)) return batch;
    const half = batch.length >> 1;
    return half === 0 ? [] : [...attempt(batch.slice(0, half)), ...attempt(batch.slice(half))];
  }

  const batches: T[][] = [];
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    const batch = batches.find((one) => one.at(-1)!.end < edit.start);
    if (batch) batch.push(edit);
    else batches.push([edit]);
  }
  return new Set(batches.flatMap(attempt));
}
