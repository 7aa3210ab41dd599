import { Errors } from "../../syntax/errors.ts";
import type { ContinueHereStatement } from "../../syntax/nodes.ts";
import type { ContinueHereForm } from "../forms.ts";
import type { Path } from "../paths.ts";
import { slotOf, type Surroundings } from "../surroundings.ts";
import type { Walk } from "../walk.ts";

export function visitContinueHere(walk: Walk, visit: Path<ContinueHereStatement>, around: Surroundings): void {
  const { node } = visit;
  const { loop, inSwitch, inTry, scope } = around;
  const slot = slotOf(visit);
  const form: ContinueHereForm = { kind: "continueHere", node, loop: loop?.form, slot, inSwitch, inTry };
  walk.add(form, visit);
  if (!loop) return walk.report(node, Errors.ContinueHereOutsideLoop);
  loop.form.sites.push(form);
  walk.checkCopy(loop.copied, node, scope, node);
}
