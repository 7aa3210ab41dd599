import type { Names } from "../analysis/names.ts";
import { spanOf, type Node, type Span } from "../syntax/nodes.ts";
import type { Edits, Purpose } from "./edits.ts";
import type { SourceText } from "./source-text.ts";

/** What lowering one file to text needs from its surroundings. */
export interface Context {
  source: SourceText;
  edits: Edits;
  names: Names;
  purpose: Purpose;
  isTypeScript: boolean;
  /** Parts of the source were skipped, so a statement may stop anywhere. */
  isDamaged: boolean;
}

/** Tools read comments as directives for a line, so for them each check has a line of its own. */
export function isForTools({ purpose }: Context): boolean {
  return purpose === "types" || purpose === "lint";
}

export function keywordSpan(node: Node, keyword: string): Span {
  const { start } = spanOf(node);
  return { start, end: start + keyword.length };
}
