import { Errors } from "../../syntax/errors.ts";
import {
  forEachChild,
  spanOf,
  type BreakIfStatement,
  type MarkedStatement,
  type Node,
  type Statement,
} from "../../syntax/nodes.ts";
import type { BreakIfForm } from "../forms.ts";
import { withoutLabels } from "../kinds.ts";
import type { Path } from "../paths.ts";
import { CopiedCode } from "../scope/shadowing.ts";
import { Stability } from "../scope/stability.ts";
import { stepsOf } from "../steps.ts";
import { inside, type Surroundings } from "../surroundings.ts";
import { valueOf } from "../values.ts";
import type { Walk } from "../walk.ts";
import { visitHandler } from "./handler.ts";

export function visitBreakIf(walk: Walk, visit: Path<BreakIfStatement>, around: Surroundings): void {
  const { node } = visit;
  const { blockDepth, depth, scope, taken = new Map<string, number>() } = around;
  walk.checkDepth(node, around);
  const form: BreakIfForm = {
    kind: "breakIf",
    node,
    label: walk.names.fresh(node.handler ? "onBreak" : "breakIf", blockDepth),
    steps: stepsOf(node),
    checkedStatements: [],
    results: new Map(),
    values: new Map(),
    handler: undefined,
  };
  walk.add(form, visit);
  walk.visitTest(visit, { ...around, resultOwner: { block: node, root: node.test, uses: form.results } });

  const within = { ...around, blockDepth: blockDepth + 1, depth: depth + 1, taken };
  const block = { form, copied: new CopiedCode([node.test], scope, true), marks: [] as Path<MarkedStatement>[] };
  const inner = inside(node.body, "body", { ...within, block });
  const body: Path = { node: node.body, key: "body", previous: undefined, parent: visit };
  const stepEnds = new Map<Node, Node>();
  for (const { checked, statements, marker } of form.steps) {
    if (checked) stepEnds.set(statements.at(-1)!, marker ?? node);
  }
  forEachChild(node.body, (statement, key, previous) => {
    walk.visit({ node: statement, key, previous, parent: body }, inner);
    const stepMarker = stepEnds.get(statement);
    if (!stepMarker) return;
    form.checkedStatements.push(statement as Statement);
    walk.checkCopy(block.copied, stepMarker, inner.scope, node);
  });
  if (block.marks.length === 0 && form.steps.length === 0 && !node.missing) walk.report(node, Errors.NoCheckpoint);

  const newVariable = (hint: string): string => {
    const index = taken.get(hint) ?? 0;
    taken.set(hint, index + 1);
    return walk.names.fresh(hint, index);
  };
  if (node.handler) form.handler = visitHandler(walk, visit, within, newVariable);
  if (form.results.size > 0 || form.handler?.value)
    findValues(walk, form, block.marks, [...stepEnds.values()], newVariable);
}

/** `stepMarkers` are those of the steps that end without a mark. */
function findValues(
  walk: Walk,
  form: BreakIfForm,
  marks: Path<MarkedStatement>[],
  stepMarkers: Node[],
  newVariable: (hint: string) => string,
): void {
  const stability = new Stability(form.node.test);
  // A function in the condition may run when the variable has moved on, or have a variable of that name itself.
  const isCaptured = [...form.results.values()].some((use) => use.isCaptured);
  const valueless = [...stepMarkers];
  for (const mark of marks) {
    const value = valueOf(mark, isCaptured, walk.affected, stability, () => newVariable("result"));
    if (value) form.values.set(mark.node, value);
    else if (withoutLabels(mark.node.body).type !== "SkippedCode") valueless.push(mark.node);
  }
  for (const marker of valueless.sort((a, b) => spanOf(a).start - spanOf(b).start)) {
    walk.report(marker, Errors.CheckpointWithoutResult);
  }
}
