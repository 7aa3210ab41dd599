// A scaffold is the code that replaces a `for … of`, `for await … of` or `for … in` loop with `continue>` in it.
// Both emitters fill in the same text, so the iterator protocol is written once.
import type { ForXStatement } from "@babel/types";
import type { ContinueHereForm } from "../analysis/forms.ts";
import { targetOf } from "../analysis/kinds.ts";

export const HOLES = {
  source: "$SOURCE",
  /** The name `names.fresh("source")`, where an error about it is one about the source. */
  sourceAlias: "$ALIAS",
  target: "$TARGET",
  /** Written as a label on the new loop. */
  labels: "$LABELS",
  /** Written as the last statement of the new loop's block. */
  body: "$BODY",
};

export interface Scaffold {
  /** One block that replaces the loop, unless the loop stays. */
  frame: string | undefined;
  /** The statements that replace a `continue>`. `exit` is the `break` that leaves the loop. */
  advance(site: ContinueHereForm, exit: string): string;
  /** Whether a member access follows the source, which may then need parentheses. */
  accessesSource: boolean;
}

export function keywordOf({ left }: ForXStatement): string {
  if (left.type !== "VariableDeclaration") return "";
  return left.kind === "var" ? "var " : "let ";
}

export function assign(loop: ForXStatement, value: string): string {
  const assignment = `${HOLES.target} = ${value}`;
  return targetOf(loop).type === "ObjectPattern" ? `(${assignment});` : `${assignment};`;
}

/** What gives the loop's variable its value at the start of an iteration. */
export function declare(loop: ForXStatement, value: string): string {
  const keyword = keywordOf(loop);
  return keyword ? `${keyword}${HOLES.target} = ${value};` : assign(loop, value);
}

export function isAsync(loop: ForXStatement): boolean {
  return loop.type === "ForOfStatement" && loop.await;
}
