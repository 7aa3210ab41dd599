// A scaffold is the code that replaces a `for … of`, `for await … of` or `for … in` loop with `continue>` in it.
// Both emitters fill in the same text, so the iterator protocol is written once.
import type { ForXStatement } from "@babel/types";
import type { ContinueHereForm } from "../analysis/forms.ts";
import { loopTargetOf } from "../analysis/kinds.ts";

/** The parts of `$LABELS: for (const $TARGET of $SOURCE) { $BODY; }`, as a template writes them. */
export const PLACEHOLDERS = {
  source: "$SOURCE",
  /** The name `names.fresh("source")`, where an error about it is one about the source. */
  sourceAlias: "$ALIAS",
  target: "$TARGET",
  /** Written as a label on the new loop. */
  labels: "$LABELS",
  /** Written as the last statement of the new loop's block. */
  body: "$BODY",
};

export interface LoopTemplate {
  /** The block that replaces the loop, or `undefined` if the loop stays as it is. */
  frame: string | undefined;
  /** The statements that replace a `continue>`. `exit` is the `break` that leaves the loop. */
  advance(site: ContinueHereForm, exit: string): string;
  /** Whether a member access follows the source, which may then need parentheses. */
  accessesSource: boolean;
}

/** Returns `"var "`, `"let "`, or `""` if the loop declares nothing. `const` becomes `let`, as `continue>` assigns. */
export function loopVariableKeyword({ left }: ForXStatement): string {
  if (left.type !== "VariableDeclaration") return "";
  return left.kind === "var" ? "var " : "let ";
}

/** Writes `$TARGET = value;`. An object pattern needs parentheses, or its `{` would start a block. */
export function assignLoopTarget(loop: ForXStatement, value: string): string {
  const assignment = `${PLACEHOLDERS.target} = ${value}`;
  return loopTargetOf(loop).type === "ObjectPattern" ? `(${assignment});` : `${assignment};`;
}

/** Writes the statement that starts an iteration: a declaration if the user's loop has one, or else an assignment. */
export function initializeLoopTarget(loop: ForXStatement, value: string): string {
  const keyword = loopVariableKeyword(loop);
  return keyword ? `${keyword}${PLACEHOLDERS.target} = ${value};` : assignLoopTarget(loop, value);
}

export function isAsync(loop: ForXStatement): boolean {
  return loop.type === "ForOfStatement" && loop.await;
}
