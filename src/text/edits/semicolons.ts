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

/** Adds the semicolon that a statement has left out. Lowering a mark does that itself; for Prettier, set `entersMarks`. */
export function terminate(file: { source: SourceText; edits: Edits }, statement: Node, entersMarks = false): void {
  const { type } = statement;
  if (type === "IfStatement") return terminate(file, statement.alternate ?? statement.consequent, entersMarks);
  if (entersMarks && type === "RepeatStatement" && statement.alternate)
    return terminate(file, statement.alternate, true);
  if (/^(For|While|With|Labeled)/.test(type) || (entersMarks && type === "MarkedStatement")) {
    return terminate(file, (statement as { body: Node }).body, entersMarks);
  }
  const { end } = spanOf(statement);
  if (!CLOSED.has(type) && file.source.text[end - 1] !== ";") file.edits.terminate(end);
}
