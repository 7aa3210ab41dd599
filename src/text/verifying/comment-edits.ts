// A comment that lands in a template or in JSX text is no comment, so edits of comments are verified too.
import { shapeOf } from "../../analysis/shape.ts";
import { applied, type TextEdit } from "../editing/text-edit.ts";
import { readPlain } from "../reading/plain.ts";

/** Makes those of the edits that leave the tree of the standard `code` as it is. They are in order. */
export function withCommentEdits(code: string, filename: string, edits: TextEdit[]): string {
  if (edits.length === 0) return code;
  function treeWith(some: TextEdit[]): string | undefined {
    const parsed = readPlain(applied(code, some), filename);
    return parsed && shapeOf(parsed.file.program);
  }
  const tree = treeWith([]);
  let harmless: TextEdit[] = [];
  function tryBatch(batch: TextEdit[]): void {
    const half = batch.length >> 1;
    if (treeWith([...harmless, ...batch]) === tree) harmless = [...harmless, ...batch];
    else if (half > 0) for (const part of [batch.slice(0, half), batch.slice(half)]) tryBatch(part);
  }
  tryBatch(edits);
  return applied(code, harmless);
}
