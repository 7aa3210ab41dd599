import { Errors } from "../../syntax/errors.ts";
import type { ContinueHereStatement } from "../../syntax/nodes.ts";
import type { ContinueHereForm } from "../forms.ts";
import { slotOf, type Surroundings } from "../surroundings.ts";
import type { Trail } from "../form-paths.ts";
import type { Walk } from "../walk.ts";

export function visitContinueHere(walk: Walk, trail: Trail<ContinueHereStatement>, around: Surroundings): void {
  const { node } = trail;
  const { loop, inSwitch, inTry, scope } = around;
  const slot = slotOf(trail);
  const form: ContinueHereForm = { kind: "continueHere", node, loop: loop?.form, slot, inSwitch };
  walk.add(form, trail);
  if (!loop) return walk.report(node, Errors.ContinueHereOutsideLoop);
  loop.form.sites.push(form);
  loop.form.hasSiteInTry ||= inTry;
  walk.checkCopy(loop.copied, node, scope, node);
}
