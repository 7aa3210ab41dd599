// The jump that leaving a statement amounts to.
import type { Node } from "../../syntax/nodes.ts";
import { isIdle, isLoop, jumpKeyword } from "../kinds.ts";
import { ancestryOf, type Path } from "../paths.ts";
import { graphAround, isFlowRoot } from "./graph.ts";
import { leadsTo } from "./point.ts";

/** A jump that does what running off the end of a statement does. */
export interface EqualJump {
  /** One that follows the statement, or else a new one, which has no place. */
  node: Node;
  /** The statement around, in which the jump has that meaning. */
  home: Path;
}

export const breakTo = (name: string): Node => ({ type: "BreakStatement", label: { type: "Identifier", name } });

/** The best first. Nothing but a `finally` runs on the way to where they lead. */
export function jumpsAfter(statement: Path): EqualJump[] {
  const graph = graphAround(statement);
  const ancestry = ancestryOf(statement);
  const root = ancestry.find(isFlowRoot)!;
  const breaks: EqualJump[] = [];
  let left = statement;

  for (let point = graph.pointsOf(statement.node).leave; ;) {
    const { kind, node, next } = point;
    const finalized = ancestry.find((one) => one.node.type === "TryStatement" && one.node.finalizer === node);
    // Both ways run a `finally`. But inside one, only a jump cancels what is pending.
    if (finalized && kind === "enter") {
      point = graph.pointsOf(finalized.node).leave;
      continue;
    }
    if (kind === "enter" && jumpKeyword(node)) return [{ node, home: left.parent! }, ...breaks];
    if (finalized || !(kind === "leave" || isIdle(node))) return breaks;

    if (node.type === "SwitchStatement") breaks.push({ node: { type: "BreakStatement" }, home: left });
    left = ancestry.find((one) => one.node === node) ?? left;
    if (node.type === "LabeledStatement") breaks.push({ node: breakTo(node.label.name), home: left });
    if (left === root) {
      const isFunctionBody = node.type === "BlockStatement";
      return isFunctionBody ? [{ node: { type: "ReturnStatement" }, home: root }, ...breaks] : breaks;
    }
    const isChecked = next[0]!.site === node;
    if (!isChecked && isLoop(left.parent!.node))
      return [{ node: { type: "ContinueStatement" }, home: left }, ...breaks];
    point = next[0]!;
  }
}

/** What control can get to in the functions of the `statements`, if it never gets past the end of one of them. */
export function reachedWithout(statements: Path[]): Set<Node> {
  const ends = new Set(statements.map((statement) => graphAround(statement).pointsOf(statement.node).leave));
  const reached = new Set<Node>();
  for (const { start } of new Set(statements.map(graphAround))) {
    leadsTo(start, (point) => (ends.has(point) ? false : void reached.add(point.node)));
  }
  return reached;
}
