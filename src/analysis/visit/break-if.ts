import { Errors } from "../../syntax/errors.ts";
import { spanOf, statementsOf, type BreakIfStatement, type MarkedStatement, type Node } from "../../syntax/nodes.ts";
import type { BreakIfForm, ResultForm, StepValue } from "../forms.ts";
import { withoutLabels } from "../kinds.ts";
import { CopiedCode } from "../scope/shadowing.ts";
import { Stability } from "../scope/stability.ts";
import { stepsOf } from "../steps.ts";
import { inside, type Surroundings } from "../surroundings.ts";
import { trailTo, type Trail } from "../form-paths.ts";
import { valueOf } from "../values.ts";
import type { Walk } from "../walk.ts";
import { visitHandler } from "./handler.ts";

/** Most blocks have no use for `try.result`, and share this. */
const NONE: ReadonlyMap<Node, never> = new Map<Node, never>();

export function visitBreakIf(walk: Walk, trail: Trail<BreakIfStatement>, around: Surroundings): void {
  const { node } = trail;
  const { blockDepth, depth, scope, taken = new Map<string, number>() } = around;
  walk.checkDepth(node, around);
  const form: BreakIfForm = {
    kind: "breakIf",
    node,
    label: walk.names.fresh(node.handler ? "onBreak" : "breakIf", blockDepth),
    steps: stepsOf(node),
    checkedStatements: [],
    results: NONE,
    values: NONE,
    handler: undefined,
  };
  walk.add(form, trail);
  if (walk.mayHoldForm(node.test)) {
    const uses = (form.results = new Map<Node, ResultForm>());
    walk.visitTest(trail, { ...around, resultOwner: { block: node, root: node.test, uses } });
  }

  const within = { ...around, blockDepth: blockDepth + 1, depth: depth + 1, taken };
  const block = { form, copied: new CopiedCode([node.test], scope, true), marks: [] as Trail<MarkedStatement>[] };
  const inner = inside(node.body, "body", { ...within, block });
  const body = trailTo(node.body, "body", trail);
  const checkedSteps = form.steps.filter(({ checked }) => checked);
  let stepIndex = 0;
  statementsOf(node.body).forEach((statement, index, all) => {
    if (walk.mayHoldForm(statement)) walk.visit(trailTo(statement, "body", body, all[index - 1]), inner);
    if (statement !== checkedSteps[stepIndex]?.statements.at(-1)) return;
    form.checkedStatements.push(statement);
    walk.checkCopy(block.copied, checkedSteps[stepIndex++]!.marker ?? node, inner.scope, node);
  });
  const isUnchecked = block.marks.length === 0 && form.steps.length === 0;
  if (isUnchecked && !node.missing && !walk.hasErrorIn(spanOf(node.body))) walk.report(node, Errors.NoCheckpoint);

  const newVariable = (hint: string): string => {
    const index = taken.get(hint) ?? 0;
    taken.set(hint, index + 1);
    return walk.names.fresh(hint, index);
  };
  if (node.handler) form.handler = visitHandler(walk, trail, within, newVariable);
  if (form.results.size > 0 || form.handler?.value)
    findValues(
      walk,
      form,
      block.marks,
      checkedSteps.map(({ marker }) => marker ?? node),
      newVariable,
    );
}

/** `stepMarkers` are those of the steps that end without a mark. */
function findValues(
  walk: Walk,
  form: BreakIfForm,
  marks: Trail<MarkedStatement>[],
  stepMarkers: Node[],
  newVariable: (hint: string) => string,
): void {
  const stability = new Stability(form);
  // A function in the condition may run when the variable has moved on, or have a variable of that name itself.
  const isCaptured = [...form.results.values()].some((use) => use.isCaptured);
  const valueless = [...stepMarkers];
  const values = (form.values = new Map<Node, StepValue>());
  for (const mark of marks) {
    const value = valueOf(mark, isCaptured, stability, () => newVariable("result"));
    if (value) values.set(mark.node, value);
    else if (withoutLabels(mark.node.body).type !== "SkippedCode") valueless.push(mark.node);
  }
  for (const marker of valueless.sort((a, b) => spanOf(a).start - spanOf(b).start)) {
    walk.report(marker, Errors.CheckpointWithoutResult);
  }
}
