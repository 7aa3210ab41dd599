import { spanOf, type Node } from "../../syntax/nodes.ts";
import type { SourceText } from "../reading/source-text.ts";
import type { Edits } from "./edits.ts";

const CLOSED = new Set<string>([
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
]);

/** Whether code that starts with this character may continue a statement that has no semicolon. */
export const continuesStatement = (firstChar: string): boolean => /[([`+\-/<]/.test(firstChar);

/** Lowering a mark ends that itself; for Prettier, set `entersMarks`. */
export function takesSemicolon(statement: Node, entersMarks = false): boolean {
  const { type } = statement;
  if (type === "IfStatement") return takesSemicolon(statement.alternate ?? statement.consequent, entersMarks);
  if (entersMarks && type === "RepeatStatement" && statement.alternate)
    return takesSemicolon(statement.alternate, true);
  if (/^(For|While|With|Labeled)/.test(type) || (entersMarks && type === "MarkedStatement")) {
    return takesSemicolon((statement as { body: Node }).body, entersMarks);
  }
  return !CLOSED.has(type);
}

/** Adds the semicolon that a statement has left out. */
export function terminate(file: { source: SourceText; edits: Edits }, statement: Node, entersMarks = false): void {
  const { end } = spanOf(statement);
  if (file.source.text[end - 1] !== ";" && takesSemicolon(statement, entersMarks)) file.edits.terminate(end);
}
