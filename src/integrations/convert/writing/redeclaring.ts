// If an exit reads a part of the pattern after other code has run, the handler must read that part first.
//
//   const { error: userError } = loadUser();
//   if (userError) { reset(); throw userError; }
//
// gets the handler
//
//   on break { const error = try.result.error; reset(); throw error; }
import { groupBy } from "../../../collections.ts";
import type { TextEdit } from "../../../text/index.ts";
import { wordsIn, type SourceText } from "../../../text/tree.ts";
import type { Guard } from "../finding/guards.ts";
import { substitutionEdits } from "./substitutions.ts";

export interface Redeclaration {
  /** The guard whose exit becomes the handler. */
  model: Guard;
  /** The handler's name for each part that the exit reads, by its access, such as `.error`. */
  names: Map<string, string>;
}

/** Returns the name and the access of each part that the guard's exit reads. */
function partsReadByExit(source: SourceText, { path, substitutions }: Guard): { name: string; access: string }[] {
  const usesInExit = [...substitutions].filter(([use]) => use.start! > path.node.test.end!);
  return usesInExit.map(([use, { access }]) => ({ name: source.slice(use), access }));
}

/** The handler serves all steps. If their names for a part differ, it takes the part's key, if that is free. */
export function planRedeclaration(source: SourceText, guards: Guard[]): Redeclaration {
  const model = guards[0]!;
  const parts = guards.flatMap((guard) => partsReadByExit(source, guard));
  const names = new Map<string, string>();
  for (const [access, uses] of groupBy(parts, (part) => part.access)) {
    const modelName = uses[0]!.name;
    const neutralName = access.startsWith(".") ? access.slice(1) : "failure";
    const isTaken = wordsIn(model.path.node).has(neutralName) || [...names.values()].includes(neutralName);
    const isShared = uses.every(({ name }) => name === modelName);
    names.set(access, isShared || isTaken ? modelName : neutralName);
  }
  return { model, names };
}

/** Returns a statement such as `const error = try.result.error;` for each part. `value` is the whole value's text. */
export function redeclarations(source: SourceText, { model, names }: Redeclaration, value: string): string[] {
  const step = model.pattern!;
  const needsSemicolon = source.slice(step).endsWith(";") || !source.atLineEnd(step.end!);
  return [...names].map(([access, name]) => `const ${name} = ${value}${access}${needsSemicolon ? ";" : ""}`);
}

/** Returns the edits that give the model's exit the handler's names. */
export function renamingEdits(source: SourceText, { model, names }: Redeclaration): TextEdit[] {
  return substitutionEdits(source, model, model.path.node.consequent, ({ access }) => names.get(access)!);
}
