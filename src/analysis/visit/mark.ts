import { Errors } from "../../syntax/errors.ts";
import type { MarkedStatement, Statement } from "../../syntax/nodes.ts";
import { jumpKeyword } from "../kinds.ts";
import type { Path } from "../paths.ts";
import { slotOf, type Surroundings } from "../surroundings.ts";
import type { Walk } from "../walk.ts";

export function visitMark(walk: Walk, visit: Path<MarkedStatement>, around: Surroundings): void {
  const { node } = visit;
  const { block } = around;
  let labeled: Path = visit;
  while (labeled.parent!.node.type === "LabeledStatement") labeled = labeled.parent!;
  const statement = labeled.node as Statement;
  walk.add({ kind: "mark", node, block: block?.form, statement, slot: slotOf(labeled) }, visit);

  const jump = jumpKeyword(node.body);
  if (!block) walk.report(node, Errors.TryOutsideBreakIf);
  else if (jump) walk.report(node, Errors.UnreachableCheckpoint(jump));
  else walk.checkCopy(block.copied, node, around.scope, block.form.node);
  walk.visitChildren(visit, around);
  if (block) {
    block.marks.push(visit);
    block.form.checkedStatements.push(node);
  }
}
