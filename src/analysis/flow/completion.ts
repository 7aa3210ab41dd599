import type { Node } from "../../syntax/nodes.ts";
import { FlowGraph } from "./graph.ts";
import { leadsTo } from "./point.ts";

/**
 * Whether control may reach the end of a statement: true for `{ if (a) return; }`, false for `{ f(); return; }`.
 * In doubt, the answer is true.
 */
export function mayComplete(statement: Node): boolean {
  const { start, end } = new FlowGraph(statement);
  return leadsTo(start, (point) => (point === end ? true : undefined));
}
