import { spanOf, type RepeatStatement } from "../../syntax/nodes.ts";
import { mayComplete } from "../flow/completion.ts";
import type { Surroundings } from "../surroundings.ts";
import type { FormPath } from "../form-paths.ts";
import type { Walk } from "../walk.ts";

/** Records an `if … repeat` chain, and visits its condition and its blocks. */
export function visitRepeat(walk: Walk, path: FormPath<RepeatStatement>, surroundings: Surroundings): void {
  const { node } = path;
  const { repeatDepth, depth } = surroundings;
  walk.checkDepth(node, surroundings);
  const label = walk.names.fresh("repeat", repeatDepth);
  const elseLabel = walk.names.fresh("else", repeatDepth);
  const blocks = [node.consequent, ...node.repeats.map(({ body }) => body)];
  const skipsElse = node.alternate !== null && blocks.every(mayComplete);
  walk.add({ kind: "repeat", node, label, elseLabel, skipsElse }, path);
  walk.visitTest(path, surroundings);

  // Each `repeat` gets a copy of the condition.
  const { start, end } = spanOf(node.test);
  walk.countCopies((end - start) * node.repeats.length, node);
  const nested = { ...surroundings, repeatDepth: repeatDepth + 1, depth: depth + 1 };
  walk.visitChildren(path, nested, (key) => key !== "test");
}
