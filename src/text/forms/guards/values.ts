// Gives an ejected block its labels, and each step's value its variable.
import type { BreakIfForm, ResultForm, StepValue } from "../../../analysis/forms.ts";
import { ancestryOf, type Path } from "../../../analysis/paths.ts";
import { bindingOf, functionOf, isAssignedElsewhere } from "../../../analysis/scope/bindings.ts";
import { freeReferences } from "../../../analysis/scope/references.ts";
import type { Trail } from "../../../analysis/form-paths.ts";
import type { BreakIfStatement, Node } from "../../../syntax/nodes.ts";
import { hintFor, type ReadableNames } from "./names.ts";
import type { WayOut } from "./exit.ts";

export type ResultTrail = Trail & { form: ResultForm };

/** `uses` are the block's own of `try.result`. */
export function withNames(
  plan: WayOut & { form: BreakIfForm; path: Path },
  names: ReadableNames,
  trails: Map<Node, Trail>,
  uses: ResultTrail[],
): BreakIfForm {
  const { form, path, copiesHandler, jump } = plan;
  const copiedUses = uses.filter((use) => use.form.isInCondition || copiesHandler);
  const values = new Map<Node, StepValue>();
  for (const [mark, value] of form.values) {
    const isRead = servesAsValue(value, trails.get(mark)!, form.node, copiedUses);
    const constant = isRead ? undefined : names.take(hintFor(value), path);
    values.set(mark, { ...value, constant, name: constant ?? value.variable! });
  }
  const label = jump === "label" ? names.take("steps", path) : form.label;
  if (!form.handler || copiesHandler) return { ...form, values, label };

  const { skipLabel, value } = form.handler;
  const constant = value && names.take("failure", path);
  // Inside a function, TypeScript forgets what a `let` without a type was given.
  const isCaptured = uses.some((use) => use.form.isCaptured && !use.form.isInCondition);
  const handler = {
    ...form.handler,
    skipLabel: skipLabel && names.take("done", path),
    value: constant ? { constant, variable: isCaptured ? names.take("failed", path) : constant } : undefined,
  };
  return { ...form, values, label, handler };
}

/** Whether each of the `uses` of `try.result`, written after the step, can read the user's own variable. */
function servesAsValue(
  { kind, variable, name }: StepValue,
  step: Path,
  block: BreakIfStatement,
  uses: ResultTrail[],
): boolean {
  const binding = variable === undefined ? undefined : bindingOf(variable, step);
  const isHiddenAt = (use: Path): boolean => {
    const own = bindingOf(variable!, use);
    const scopes = ancestryOf(use).filter(({ node }) => node.start! > block.start!);
    return scopes.some((one) => one === own?.scope || one.node.type === "WithStatement");
  };
  if (!binding || uses.some(isHiddenAt)) return false;
  // `try job;` must still throw if it comes before the declaration.
  if (kind === "expression" && binding.declarations[0]!.start! > step.node.start!) return false;
  if (name === variable && uses.every(({ form }) => form.isInCondition && !form.isCaptured)) return true;
  if (binding.isFixed()) return true;
  if (name !== variable || uses.some(({ form }) => form.isCaptured)) return false;
  const isAssigned = freeReferences(block.handler!).some((use) => use.isAssigned && use.name === variable);
  return !isAssigned && !isAssignedElsewhere(binding, functionOf(step)) && !binding.isExposed();
}
