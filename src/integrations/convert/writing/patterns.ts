// Handles a guard that tests a *part* of its step's value, which the step has destructured:
//
//   const { data, error } = load(); if (error) return;
//
// A check reads `try.result.error` before the value is destructured, so the block never ejects to that code. It ejects
// to the code's *counterpart*, which has a constant for the whole value:
//
//   const result = load(); if (result.error) return; const { data } = result;
import { applyEdits, insertionAt, type TextEdit } from "../../../text/index.ts";
import { freeReferences, spanOf, type Node, type SourceText } from "../../../text/tree.ts";
import type { Guard } from "../finding/guards.ts";
import { redeclarations, renamingEdits, type Redeclaration } from "./redeclaring.ts";
import { resultEdits } from "./substitutions.ts";
import { canBeBareStep } from "./temporaries.ts";
import { statementsMentioning } from "./uses.ts";

interface PatternEdits {
  /** These remove the names that only the guard used from the pattern, or the whole `const … =` if none is left. */
  edits: TextEdit[];
  /** These turn the step and the guard into their counterpart. */
  counterpartEdits: TextEdit[];
}

/** Returns no edits for a guard without a pattern. With a `redeclaration`, the counterpart has the handler's exit. */
export function patternEdits(
  source: SourceText,
  filename: string,
  guard: Guard,
  redeclaration?: Redeclaration,
): PatternEdits {
  const { pattern: step, path } = guard;
  if (!step) return { edits: [], counterpartEdits: [] };
  const { id, init } = step.declarations[0]!;
  const annotation = "typeAnnotation" in id ? id.typeAnnotation : undefined;
  const patternSpan = { start: id.start!, end: (annotation?.start ?? id.end)! };
  const hasComments = source.commentsIn(step.start!, init!.start!).length > 0;
  const removals = hasComments ? [] : removeUnusedParts(source, filename, guard, id);
  const partRemovals = removals === "all" ? [] : removals;

  const constant = `step${step.start}Result`;
  const counterpartEdits = [
    { start: step.start!, end: patternSpan.end, text: `const ${constant}` },
    ...resultEdits(source, guard, path.node.test, constant),
    ...counterpartExitEdits(source, guard, constant, redeclaration),
  ];
  // A pattern with a type annotation stays, even if none of its parts is used.
  if (removals === "all" && !annotation && canBeBareStep(source, init!)) {
    return { edits: [{ start: step.start!, end: init!.start!, text: "" }], counterpartEdits };
  }
  const remainingPattern = applyEdits(source.text, partRemovals, patternSpan);
  counterpartEdits.push(insertionAt(path.node.end!, `\n${step.kind} ${remainingPattern} = ${constant};`));
  return { edits: partRemovals, counterpartEdits };
}

function counterpartExitEdits(
  source: SourceText,
  guard: Guard,
  constant: string,
  redeclaration?: Redeclaration,
): TextEdit[] {
  const { consequent } = guard.path.node;
  if (!redeclaration) return resultEdits(source, guard, consequent, constant);
  const exit = redeclaration.model.path.node.consequent;
  const renamedExit = applyEdits(source.text, renamingEdits(source, redeclaration), spanOf(exit));
  const withoutBraces = exit.type === "BlockStatement" ? renamedExit.slice(1, -1) : renamedExit;
  const statements = [...redeclarations(source, redeclaration, constant), withoutBraces];
  return [{ start: consequent.start!, end: consequent.end!, text: `{${statements.join("\n")}}` }];
}

/** Returns the properties or the elements of a pattern, without an array's holes. */
function patternPartsOf(pattern: Node): Node[] {
  if (pattern.type === "ObjectPattern") return pattern.properties;
  return pattern.type === "ArrayPattern" ? pattern.elements.filter((element) => element !== null) : [];
}

/**
 * Returns edits that remove the parts of the pattern `id` that only the guard uses, or "all" if no part would be left.
 */
function removeUnusedParts(source: SourceText, filename: string, guard: Guard, id: Node): TextEdit[] | "all" {
  const list = guard.path.parent!;
  const parts = patternPartsOf(id);
  // Removing a part would change what `...rest` gets.
  if (parts.at(-1)!.type === "RestElement") return [];

  const namesInGuard = new Set([...guard.substitutions.keys()].map((use) => source.slice(use)));
  const namesInStep = freeReferences(guard.pattern!).map(({ name }) => name);
  function isUnused(part: Node): boolean {
    const name = source.slice(part.type === "ObjectProperty" ? part.value : part);
    if (!namesInGuard.has(name)) return false;
    const isOnlyInStepAndGuard = statementsMentioning(source, filename, list, name)?.length === 2;
    const isRepeatedInStep = namesInStep.indexOf(name) !== namesInStep.lastIndexOf(name);
    return isOnlyInStepAndGuard && !isRepeatedInStep;
  }
  const lastKeptIndex = parts.findLastIndex((part) => !isUnused(part));
  if (lastKeptIndex < 0) return "all";

  const removals: TextEdit[] = [];
  for (const [index, part] of parts.slice(0, lastKeptIndex).entries()) {
    if (!isUnused(part)) continue;
    // In an array the comma stays, so that the later elements keep their indices.
    const end = id.type === "ArrayPattern" ? part.end! : parts[index + 1]!.start!;
    removals.push({ start: part.start!, end, text: "" });
  }
  removals.push({ start: parts[lastKeptIndex]!.end!, end: parts.at(-1)!.end!, text: "" });
  return removals;
}
