// Gives an ejected block its labels, and decides which variable holds each step's value. Here the first guard can read
// the user's `user`. The second step has no variable, so it gets a constant:
//
//   break if try.result.error {
//     try const user = load();
//     try save(user);
//   }
//
// becomes
//
//   steps: {
//     const user = load();
//     if (user.error) break steps;
//     const saveResult = save(user);
//     if (saveResult.error) break steps;
//   }
import type { BreakIfForm, Handler, ResultForm, StepValue } from "../../../analysis/forms.ts";
import { ancestryOf, type Path } from "../../../analysis/paths.ts";
import { bindingOf, functionOf, isAssignedElsewhere } from "../../../analysis/scope/bindings.ts";
import { freeReferences } from "../../../analysis/scope/references.ts";
import type { FormPath } from "../../../analysis/form-paths.ts";
import type { BreakIfStatement, Node } from "../../../syntax/nodes.ts";
import type { GuardExit } from "./exit.ts";
import { suggestConstantName, type ReadableNames } from "./names.ts";

/** The path of one `try.result`. */
export type ResultPath = FormPath & { form: ResultForm };

/**
 * Returns a copy of the block's form with readable names in place of the generated ones. `uses` are the uses of
 * `try.result` in the block's condition and handler.
 */
export function withReadableNames(
  plan: GuardExit & { form: BreakIfForm; path: Path },
  names: ReadableNames,
  pathsByNode: Map<Node, FormPath>,
  uses: ResultPath[],
): BreakIfForm {
  const { form, path, copiesHandler, jump } = plan;
  const usesInGuards = uses.filter((use) => use.form.isInCondition || copiesHandler);
  const values = new Map<Node, StepValue>();
  for (const [mark, value] of form.values) {
    const readsVariable = canReadStepVariable(value, pathsByNode.get(mark)!, form.node, usesInGuards);
    const constant = readsVariable ? undefined : names.take(suggestConstantName(value), path);
    values.set(mark, { ...value, constant, name: constant ?? value.variable! });
  }
  const label = jump === "label" ? names.take("steps", path) : form.label;
  if (!form.handler || copiesHandler) return { ...form, values, label };

  const handler = nameKeptHandler(form.handler, uses, (base) => names.take(base, path));
  return { ...form, values, label, handler };
}

/** Names the label and the variables of a handler that is written once, after the block. */
function nameKeptHandler(handler: Handler, uses: ResultPath[], takeName: (base: string) => string): Handler {
  const skipLabel = handler.skipLabel ? takeName("done") : undefined;
  if (!handler.value) return { ...handler, skipLabel };

  const constant = takeName("failure");
  // The handler usually reads the `let` that the guards assign. But inside a nested function, TypeScript forgets what a
  // `let` without a type was given, so a handler that captures `try.result` needs a constant of its own.
  const isCaptured = uses.some((use) => use.form.isCaptured && !use.form.isInCondition);
  const variable = isCaptured ? takeName("failed") : constant;
  return { ...handler, skipLabel, value: { constant, variable } };
}

/**
 * Whether all `uses` of `try.result`, once copied to the guard after `step`, can read the step's own variable, such as
 * the `user` of `try const user = load();`. If not, the step gets a constant.
 */
function canReadStepVariable(value: StepValue, step: Path, block: BreakIfStatement, uses: ResultPath[]): boolean {
  const { variable } = value;
  if (variable === undefined) return false;
  const binding = bindingOf(variable, step);
  if (!binding || uses.some((use) => isShadowedAtUse(variable, use, block))) return false;
  // Before `let job`, in its temporal dead zone, `try job;` throws. The guard may never read `job`, so a constant must.
  if (value.kind === "expression" && binding.declarations[0]!.start! > step.node.start!) return false;

  // `value.name` is what the analysis chose for the check to read. That is the user's variable if it keeps its value
  // while the condition runs, and otherwise a generated constant.
  const isStableInCondition = value.name === variable;
  const isCaptured = uses.some((use) => use.form.isCaptured);
  const isOnlyInCondition = uses.every((use) => use.form.isInCondition);
  if (isStableInCondition && isOnlyInCondition && !isCaptured) return true;
  // A variable that never changes is safe anywhere, even in a function that is called later.
  if (binding.isFixed()) return true;
  if (!isStableInCondition || isCaptured) return false;

  // The only case left is a use outside the condition, so the block has a handler. That handler's copy reads a variable
  // that can change, so nothing may assign the variable while the handler runs.
  const references = freeReferences(block.handler!);
  const isAssignedByHandler = references.some((reference) => reference.isAssigned && reference.name === variable);
  return !isAssignedByHandler && !isAssignedElsewhere(binding, functionOf(step)) && !binding.isExposed();
}

/** Whether a declaration or a `with` inside the block's condition or handler would hide `variable` from this `use`. */
function isShadowedAtUse(variable: string, use: Path, block: BreakIfStatement): boolean {
  const declaringScope = bindingOf(variable, use)?.scope;
  const ancestorsInBlock = ancestryOf(use).filter(({ node }) => node.start! > block.start!);
  return ancestorsInBlock.some((ancestor) => ancestor === declaringScope || ancestor.node.type === "WithStatement");
}
