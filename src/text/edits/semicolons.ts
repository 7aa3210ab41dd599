// Adds the semicolons that the user left out, where generated code would otherwise continue a statement.
import { nodePredicate, spanOf, type Node } from "../../syntax/nodes.ts";
import type { SourceText } from "../reading/source-text.ts";
import type { Edits } from "./edits.ts";

/** No semicolon has to be added after these statements. */
const needsNoSemicolon = nodePredicate(
  "BlockStatement",
  "BreakIfStatement",
  "ClassDeclaration",
  "ContinueHereStatement",
  "EnumDeclaration",
  "FunctionDeclaration",
  "MarkedStatement",
  "RepeatStatement",
  "StepMarker",
  "SwitchStatement",
  "TryStatement",
  "TSEnumDeclaration",
  "TSInterfaceDeclaration",
);

const endsWithBody = nodePredicate(
  "ForInStatement",
  "ForOfStatement",
  "ForStatement",
  "LabeledStatement",
  "WhileStatement",
  "WithStatement",
);

/** Whether code that starts with this character may continue a statement that has no semicolon. */
export const continuesStatement = (firstChar: string): boolean => /[([`+\-/<]/.test(firstChar);

/**
 * Whether the statement's last token should be a semicolon, as in `if (a) b();` but not in `if (a) {}`.
 *
 * A mark counts as complete, since lowering the mark adds its semicolon. Prettier's mask does not lower, so it sets
 * `entersMarks` to look into marks and into the `else` of a `repeat` chain.
 */
export function takesSemicolon(statement: Node, entersMarks = false): boolean {
  const inner = trailingStatementOf(statement, entersMarks);
  return inner ? takesSemicolon(inner, entersMarks) : !needsNoSemicolon(statement);
}

/** The nested statement with which `statement` ends, such as a loop's body. */
function trailingStatementOf(statement: Node, entersMarks: boolean): Node | null {
  if (statement.type === "IfStatement") return statement.alternate ?? statement.consequent;
  if (endsWithBody(statement)) return statement.body;
  if (entersMarks && statement.type === "MarkedStatement") return statement.body;
  if (entersMarks && statement.type === "RepeatStatement") return statement.alternate;
  return null;
}

/** Adds the semicolon that a statement has left out. See `takesSemicolon` for `entersMarks`. */
export function terminate(file: { source: SourceText; edits: Edits }, statement: Node, entersMarks = false): void {
  const { end } = spanOf(statement);
  if (file.source.text[end - 1] !== ";" && takesSemicolon(statement, entersMarks)) file.edits.terminate(end);
}
