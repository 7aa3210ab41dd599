import type { LabeledStatement, Loop } from "@babel/types";
import type { Node } from "../../syntax/nodes.ts";
import type { LoopForm } from "../forms.ts";
import { isIteratingLoop, loopTargetOf } from "../kinds.ts";
import { findLoopVariableProblem } from "../scope/loop-constants.ts";
import { CopiedCode } from "../scope/shadowing.ts";
import { surroundingsOfChild, type Surroundings } from "../surroundings.ts";
import { attachForm, createFormPath, type FormPath } from "../form-paths.ts";
import type { Walk } from "../walk.ts";

/** Visits a loop of any kind. The loop becomes a form only if its body has a `continue>`. */
export function visitLoop(walk: Walk, path: FormPath<Loop>, surroundings: Surroundings): void {
  const { node } = path;
  const form: LoopForm = {
    kind: "loop",
    node,
    labels: labelsOn(path),
    addedLabel: undefined,
    sites: [],
    hasSiteInTry: false,
  };
  // The loop is listed before the forms in it. If it turns out to have no `continue>`, `analyze` drops it.
  walk.forms.push(form);
  const firstInnerIndex = walk.forms.length;
  walk.visitChildren(path, surroundings, (key) => key !== "body");

  const copiedExpressions = copiedByContinueHere(node);
  const inBody = surroundingsOfChild(node, "body", surroundings);
  const loop = { form, copied: new CopiedCode(copiedExpressions, inBody.scope) };
  const bodyPath = createFormPath(node.body, "body", path);
  walk.visit(bodyPath, { ...inBody, loop, inSwitch: false, inTry: false });

  const [firstSite] = form.sites;
  if (!firstSite) return;
  attachForm(form, path);
  walk.refuseFormsIn(copiedExpressions, firstInnerIndex);
  if (form.labels.length === 0 && form.sites.some(({ inSwitch }) => inSwitch)) {
    form.addedLabel = walk.names.unique("loop");
  }
  if (isIteratingLoop(node)) {
    const misuse = findLoopVariableProblem(node, firstSite.node, walk.locator);
    if (misuse) walk.report(misuse.at, misuse.problem);
  }
}

/** Returns the labels on a loop, outermost first. A mark may stand between them, as in `a: try b: for (…)`. */
function labelsOn(loop: FormPath): LabeledStatement[] {
  const labels: LabeledStatement[] = [];
  for (let ancestor = loop.parent; ancestor; ancestor = ancestor.parent) {
    if (ancestor.node.type === "LabeledStatement") labels.unshift(ancestor.node);
    else if (ancestor.node.type !== "MarkedStatement") break;
  }
  return labels;
}

/**
 * Returns the parts of a loop's head that each `continue>` repeats: the element's target, or the update and the test.
 */
function copiedByContinueHere(loop: Loop): Node[] {
  if (isIteratingLoop(loop)) return [loopTargetOf(loop)];
  const update = loop.type === "ForStatement" ? loop.update : null;
  return [update, loop.test].filter((node) => node != null);
}
