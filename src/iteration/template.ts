// A loop template is the code that replaces a `for … of`, `for await … of` or `for … in` loop with `continue>` in it.
// Both emitters fill in the placeholders of the same text, so the iterator protocol is written once.
//
// A template is built anew for the loop and for each `continue>`. Their variables agree, because `names.fresh` always
// returns the same name for the same hint.
//
// This file has what the templates share, such as the two statements below that give `key` its value.
//
//   for (const key in object) {
//     continue>;
//   }
//
// becomes
//
//   { const _items = (function* (_source) { for (const _value in _source) yield _value; })(object); let _step;
//   ↪ while (!(_step = _items.next()).done) { let key = _step.value;
//     _step = _items.next(); if (_step.done) break; key = _step.value;
//   } }
import type { ForXStatement } from "@babel/types";
import type { ContinueHereForm } from "../analysis/forms.ts";
import { loopTargetOf } from "../analysis/kinds.ts";

/** The parts of `$LABELS: for (const $TARGET of $SOURCE) { $BODY; }`, as a template writes them. */
export const PLACEHOLDERS = {
  source: "$SOURCE",
  /**
   * Becomes `names.fresh("source")`, the variable in which a template keeps the value of `$SOURCE`. A type error at
   * this placeholder, such as "not iterable", is reported on the user's expression.
   */
  sourceAlias: "$ALIAS",
  target: "$TARGET",
  /** A template must write this as a label on its new loop. */
  labels: "$LABELS",
  /** A template must write this as the last statement in the block of its new loop. */
  body: "$BODY",
};

export interface LoopTemplate {
  /** The block that replaces the loop, or `undefined` if the loop stays as it is. */
  frame: string | undefined;
  /**
   * Returns the statements that replace a `continue>`, one on each line. `exit` is the `break` that leaves the loop.
   */
  advance(site: ContinueHereForm, exit: string): string;
  /** Whether a member access follows `$SOURCE`, so that the user's expression may need parentheses. */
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

/** Whether the loop is a `for await`. */
export function isAsync(loop: ForXStatement): boolean {
  return loop.type === "ForOfStatement" && loop.await;
}
