// A comment that lands in a template or in JSX text is no comment, so edits of comments are verified too.
import { shapeOf } from "../../analysis/shape.ts";
import { applyEdits, type TextEdit } from "../editing/text-edit.ts";
import { readPlain } from "../reading/plain.ts";

/** Applies the edits to the ejected `code`, except those that would change its tree. `edits` are sorted by offset. */
export function withCommentEdits(code: string, filename: string, edits: TextEdit[]): string {
  if (edits.length === 0) return code;

  function shapeWith(trialEdits: TextEdit[]): string | undefined {
    const parsed = readPlain(applyEdits(code, trialEdits), filename);
    return parsed ? shapeOf(parsed.file.program) : undefined;
  }

  const originalShape = shapeWith([]);
  let accepted: TextEdit[] = [];

  // A parse for each edit would be slow, so a batch is halved only if it fails.
  function acceptHarmless(batch: TextEdit[]): void {
    const trialEdits = [...accepted, ...batch];
    if (shapeWith(trialEdits) === originalShape) {
      accepted = trialEdits;
    } else if (batch.length > 1) {
      const half = Math.floor(batch.length / 2);
      acceptHarmless(batch.slice(0, half));
      acceptHarmless(batch.slice(half));
    }
  }

  acceptHarmless(edits);
  return applyEdits(code, accepted);
}
