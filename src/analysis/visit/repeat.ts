import { spanOf, type RepeatStatement } from "../../syntax/nodes.ts";
import { mayComplete } from "../flow/completion.ts";
import type { Path } from "../paths.ts";
import type { Surroundings } from "../surroundings.ts";
import type { Walk } from "../walk.ts";

export function visitRepeat(walk: Walk, visit: Path<RepeatStatement>, around: Surroundings): void {
  const { node } = visit;
  const { repeatDepth, depth } = around;
  walk.checkDepth(node, around);
  const [label, elseLabel] = [walk.names.fresh("repeat", repeatDepth), walk.names.fresh("else", repeatDepth)];
  const blocks = [node.consequent, ...node.repeats.map(({ body }) => body)];
  const skipsElse = node.alternate !== null && blocks.every(mayComplete);
  walk.add({ kind: "repeat", node, label, elseLabel, skipsElse }, visit);
  walk.visitTest(visit, around);

  const { start, end } = spanOf(node.test);
  walk.countCopies((end - start) * node.repeats.length, node);
  walk.visitChildren(visit, { ...around, repeatDepth: repeatDepth + 1, depth: depth + 1 }, (key) => key !== "test");
}
