import type { LabeledStatement, Loop } from "@babel/types";
import type { Node } from "../../syntax/nodes.ts";
import type { LoopForm } from "../forms.ts";
import { isIteratingLoop, targetOf } from "../kinds.ts";
import { loopVariableProblem } from "../scope/loop-constants.ts";
import { CopiedCode } from "../scope/shadowing.ts";
import { inside, type Surroundings } from "../surroundings.ts";
import { leadTo, trailTo, type Trail } from "../form-paths.ts";
import type { Walk } from "../walk.ts";

export function visitLoop(walk: Walk, trail: Trail<Loop>, around: Surroundings): void {
  const { node } = trail;
  const form: LoopForm = {
    kind: "loop",
    node,
    labels: labelsOn(trail),
    addedLabel: undefined,
    sites: [],
    hasSiteInTry: false,
  };
  const firstIndex = walk.forms.push(form);
  walk.visitChildren(trail, around, (key) => key !== "body");

  const expressions = copiedFrom(node);
  const inner = inside(node, "body", around);
  const loop = { form, copied: new CopiedCode(expressions, inner.scope) };
  const body = trailTo(node.body, "body", trail);
  walk.visit(body, { ...inner, loop, inSwitch: false, inTry: false });

  const [firstSite] = form.sites;
  if (!firstSite) return;
  leadTo(form, trail);
  walk.refuseFormsIn(expressions, firstIndex);
  if (form.labels.length === 0 && form.sites.some(({ inSwitch }) => inSwitch)) {
    form.addedLabel = walk.names.unique("loop");
  }
  const found = isIteratingLoop(node) && loopVariableProblem(node, firstSite.node, walk.locator);
  if (found) walk.report(found.at, found.problem);
}

function labelsOn(loop: Trail): LabeledStatement[] {
  const labels: LabeledStatement[] = [];
  for (let up = loop.parent; up; up = up.parent) {
    if (up.node.type === "LabeledStatement") labels.unshift(up.node);
    else if (up.node.type !== "MarkedStatement") break;
  }
  return labels;
}

function copiedFrom(loop: Loop): Node[] {
  if (isIteratingLoop(loop)) return [targetOf(loop)];
  return [loop.type === "ForStatement" ? loop.update : null, loop.test].filter((node) => node != null);
}
