// Compiles edits that add forms, before they are offered.
import type { Reading } from "../reading/read.ts";
import { readEdited } from "./keeps-forms.ts";
import { applied, type TextEdit } from "./text-edit.ts";

/**
 * The edits with which the source compiles, and whose outcome passes `isRight`, which is told where the new text starts.
 * They are tried together, since a parse of the file for each would take quadratic time.
 */
export function soundEdits<T extends TextEdit>(
  source: string,
  filename: string,
  edits: T[],
  isRight: (edit: T, outcome: Reading, start: number) => boolean = () => true,
): Set<T> {
  function attempt(batch: T[]): T[] {
    const outcome = readEdited(applied(source, batch), filename);
    if (!outcome) {
      const half = batch.length >> 1;
      return half === 0 ? [] : [...attempt(batch.slice(0, half)), ...attempt(batch.slice(half))];
    }
    let growth = 0;
    return batch.filter((edit) => {
      const start = edit.start + growth;
      growth += edit.text.length - (edit.end - edit.start);
      return isRight(edit, outcome, start);
    });
  }

  const batches: T[][] = [];
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    const batch = batches.find((one) => one.at(-1)!.end < edit.start);
    if (batch) batch.push(edit);
    else batches.push([edit]);
  }
  return new Set(batches.flatMap(attempt));
}
