import { Errors } from "../../syntax/errors.ts";
import type { ContinueHereStatement } from "../../syntax/nodes.ts";
import type { ContinueHereForm } from "../forms.ts";
import { slotOf, type Surroundings } from "../surroundings.ts";
import type { FormPath } from "../form-paths.ts";
import type { Walk } from "../walk.ts";

/** Records a `continue>` with its loop, and checks that the loop's head can be copied to it. */
export function visitContinueHere(walk: Walk, path: FormPath<ContinueHereStatement>, surroundings: Surroundings): void {
  const { node } = path;
  const { loop, inSwitch, inTry, scope } = surroundings;
  const slot = slotOf(path);
  const form: ContinueHereForm = { kind: "continueHere", node, loop: loop?.form, slot, inSwitch };
  walk.add(form, path);
  if (!loop) {
    walk.report(node, Errors.ContinueHereOutsideLoop);
    return;
  }
  loop.form.sites.push(form);
  loop.form.hasSiteInTry ||= inTry;
  walk.checkCopy(loop.copied, node, scope, node);
}
