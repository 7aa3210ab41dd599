import { Errors } from "../../syntax/errors.ts";
import { spanOf, statementsOf, type BreakIfStatement, type Node } from "../../syntax/nodes.ts";
import type { BreakIfForm, ResultForm, StepValue } from "../forms.ts";
import { withoutLabels } from "../kinds.ts";
import { CopiedCode } from "../scope/shadowing.ts";
import { Stability } from "../scope/stability.ts";
import { stepsOf } from "../steps.ts";
import { surroundingsOfChild, type EnclosingBlock, type Surroundings } from "../surroundings.ts";
import { createFormPath, type FormPath } from "../form-paths.ts";
import { stepValueOf } from "../values.ts";
import type { Walk } from "../walk.ts";
import { visitHandler } from "./handler.ts";

/** Most blocks do not use `try.result`. They share this map, which saves two allocations each. */
const EMPTY_MAP: ReadonlyMap<Node, never> = new Map<Node, never>();

/** Records a `break if` block, and visits its condition, its body and its handler. */
export function visitBreakIf(walk: Walk, path: FormPath<BreakIfStatement>, surroundings: Surroundings): void {
  const { node } = path;
  const { blockDepth, depth, scope } = surroundings;
  walk.checkDepth(node, surroundings);
  const form: BreakIfForm = {
    kind: "breakIf",
    node,
    label: walk.names.fresh(node.handler ? "onBreak" : "breakIf", blockDepth),
    steps: stepsOf(node),
    checkedStatements: [],
    results: EMPTY_MAP,
    values: EMPTY_MAP,
    handler: undefined,
  };
  walk.add(form, path);
  if (walk.mayHoldForm(node.test)) {
    const uses = new Map<Node, ResultForm>();
    form.results = uses;
    walk.visitTest(path, { ...surroundings, resultOwner: { block: node, root: node.test, uses } });
  }

  // Nested blocks share the counts of the outermost block, so that their variables get different names.
  const variableCounts = surroundings.variableCounts ?? new Map<string, number>();
  const nested = { ...surroundings, blockDepth: blockDepth + 1, depth: depth + 1, variableCounts };
  const isBlockCondition = true;
  const block: EnclosingBlock = { form, copied: new CopiedCode([node.test], scope, isBlockCondition), marks: [] };
  visitBlockBody(walk, path, block, nested);

  // A half-typed block has an error already, which may be why no mark was found.
  const hasNoCheckpoint = block.marks.length === 0 && form.steps.length === 0;
  if (hasNoCheckpoint && !node.missing && !walk.hasErrorIn(spanOf(node.body))) walk.report(node, Errors.NoCheckpoint);

  const newVariable = (hint: string): string => {
    const index = variableCounts.get(hint) ?? 0;
    variableCounts.set(hint, index + 1);
    return walk.names.fresh(hint, index);
  };
  if (node.handler) form.handler = visitHandler(walk, path, nested, newVariable);
  const usesResult = form.results.size > 0 || form.handler?.value !== undefined;
  if (usesResult) form.values = collectStepValues(walk, block, newVariable);
}

/** Visits the block's statements, and records the check at the end of each `step:`. Marks record their own checks. */
function visitBlockBody(
  walk: Walk,
  path: FormPath<BreakIfStatement>,
  block: EnclosingBlock,
  nested: Surroundings,
): void {
  const { node } = path;
  const inBody = surroundingsOfChild(node.body, "body", { ...nested, block });
  const bodyPath = createFormPath(node.body, "body", path);
  const checkedSteps = block.form.steps.filter(({ checked }) => checked);
  let stepIndex = 0;
  let previous: Node | undefined;
  for (const statement of statementsOf(node.body)) {
    if (walk.mayHoldForm(statement)) walk.visit(createFormPath(statement, "body", bodyPath, previous), inBody);
    previous = statement;

    const step = checkedSteps[stepIndex];
    if (step && statement === step.statements.at(-1)) {
      block.form.checkedStatements.push(statement);
      walk.checkCopy(block.copied, step.marker ?? node, inBody.scope, node);
      stepIndex++;
    }
  }
}

/** Maps each of the block's marks to the value of `try.result` there, and reports each check that has no value. */
function collectStepValues(
  walk: Walk,
  { form, marks }: EnclosingBlock,
  newVariable: (hint: string) => string,
): Map<Node, StepValue> {
  const stability = new Stability(form);
  // A function in the condition cannot use the step's own variable. The function may run after that variable has
  // changed, or declare the same name itself.
  const isCaptured = [...form.results.values()].some((use) => use.isCaptured);
  // A `step:` that ends without a mark has no value.
  const withoutValue: Node[] = form.steps.filter(({ checked }) => checked).map(({ marker }) => marker ?? form.node);
  const values = new Map<Node, StepValue>();
  for (const mark of marks) {
    const value = stepValueOf(mark, isCaptured, stability, () => newVariable("result"));
    if (value) values.set(mark.node, value);
    // Code that error recovery has skipped has an error already.
    else if (withoutLabels(mark.node.body).type !== "SkippedCode") withoutValue.push(mark.node);
  }

  withoutValue.sort((a, b) => spanOf(a).start - spanOf(b).start);
  for (const marker of withoutValue) walk.report(marker, Errors.CheckpointWithoutResult);
  return values;
}
