import { Errors } from "../../syntax/errors.ts";
import type { MarkedStatement, Statement } from "../../syntax/nodes.ts";
import { jumpKeyword } from "../kinds.ts";
import { slotOf, type Surroundings } from "../surroundings.ts";
import type { FormPath } from "../form-paths.ts";
import type { Walk } from "../walk.ts";

/** Records a `try` mark with its block, and checks that the block's condition can be copied after it. */
export function visitMark(walk: Walk, path: FormPath<MarkedStatement>, surroundings: Surroundings): void {
  const { node } = path;
  const { block } = surroundings;
  // In `outer: try for (…) {}`, the check goes after the whole labeled statement.
  let labeled: FormPath = path;
  while (labeled.parent!.node.type === "LabeledStatement") labeled = labeled.parent!;
  const statement = labeled.node as Statement;
  walk.add({ kind: "mark", node, block: block?.form, statement, slot: slotOf(labeled) }, path);

  if (block) {
    const jump = jumpKeyword(node.body);
    if (jump) walk.report(node, Errors.UnreachableCheckpoint(jump));
    else walk.checkCopy(block.copied, node, surroundings.scope, block.form.node);
  } else if (!node.missing) {
    // `missing` means a misplaced `try`, as in `const a = try f()`, which the parser has reported already.
    walk.report(node, Errors.TryOutsideBreakIf);
  }

  if (walk.mayHoldForm(node.body)) walk.visitChildren(path, surroundings);
  // This comes last, since the checks of marks inside the statement stand before the statement's own check.
  if (block) {
    block.marks.push(path);
    block.form.checkedStatements.push(node);
  }
}
