import { Errors } from "../../syntax/errors.ts";
import type { MarkedStatement, Statement } from "../../syntax/nodes.ts";
import { jumpKeyword } from "../kinds.ts";
import { slotOf, type Surroundings } from "../surroundings.ts";
import type { Trail } from "../form-paths.ts";
import type { Walk } from "../walk.ts";

export function visitMark(walk: Walk, trail: Trail<MarkedStatement>, around: Surroundings): void {
  const { node } = trail;
  const { block } = around;
  let labeled: Trail = trail;
  while (labeled.parent!.node.type === "LabeledStatement") labeled = labeled.parent!;
  const statement = labeled.node as Statement;
  walk.add({ kind: "mark", node, block: block?.form, statement, slot: slotOf(labeled) }, trail);

  const jump = jumpKeyword(node.body);
  if (block && jump) walk.report(node, Errors.UnreachableCheckpoint(jump));
  else if (block) walk.checkCopy(block.copied, node, around.scope, block.form.node);
  else if (!node.missing) walk.report(node, Errors.TryOutsideBreakIf);
  if (walk.mayHoldForm(node.body)) walk.visitChildren(trail, around);
  if (block) {
    block.marks.push(trail);
    block.form.checkedStatements.push(node);
  }
}
