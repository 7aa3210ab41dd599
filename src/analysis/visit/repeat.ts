import { spanOf, type RepeatStatement } from "../../syntax/nodes.ts";
import { mayComplete } from "../flow/completion.ts";
import type { Surroundings } from "../surroundings.ts";
import type { Trail } from "../form-paths.ts";
import type { Walk } from "../walk.ts";

export function visitRepeat(walk: Walk, trail: Trail<RepeatStatement>, around: Surroundings): void {
  const { node } = trail;
  const { repeatDepth, depth } = around;
  walk.checkDepth(node, around);
  const [label, elseLabel] = [walk.names.fresh("repeat", repeatDepth), walk.names.fresh("else", repeatDepth)];
  const blocks = [node.consequent, ...node.repeats.map(({ body }) => body)];
  const skipsElse = node.alternate !== null && blocks.every(mayComplete);
  walk.add({ kind: "repeat", node, label, elseLabel, skipsElse }, trail);
  walk.visitTest(trail, around);

  const { start, end } = spanOf(node.test);
  walk.countCopies((end - start) * node.repeats.length, node);
  walk.visitChildren(trail, { ...around, repeatDepth: repeatDepth + 1, depth: depth + 1 }, (key) => key !== "test");
}
