// A comment that lands in a template or in JSX text is no comment, so edits of comments are verified too.
import { shapeOf } from "../../analysis/shape.ts";
import { applied, type TextEdit } from "../editing/text-edit.ts";
import { readPlain } from "../reading/plain.ts";

/** Applies the edits to the ejected `code`, except those that would change its tree. `edits` are sorted by offset. */
export function withCommentEdits(code: string, filename: string, edits: TextEdit[]): string {
  if (edits.length === 0) return code;
  function treeWith(some: TextEdit[]): string | undefined {
    const parsed = readPlain(applied(code, some), filename);
    return parsed && shapeOf(parsed.file.program);
  }
  const tree = treeWith([]);
  let harmless: TextEdit[] = [];
  // A parse for each edit would be slow, so a batch is halved only if it fails.
  function tryBatch(batch: TextEdit[]): void {
    const half = batch.length >> 1;
    if (treeWith([...harmless, ...batch]) === tree) harmless = [...harmless, ...batch];
    else if (half > 0) for (const part of [batch.slice(0, half), batch.slice(half)]) tryBatch(part);
  }
  tryBatch(edits);
  return applied(code, harmless);
}
