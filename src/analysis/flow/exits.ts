// The jump that leaving a statement amounts to.
import type { Node } from "../../syntax/nodes.ts";
import { isIdle, isLoop, jumpKeyword } from "../kinds.ts";
import { ancestryOf, type Path } from "../paths.ts";
import { graphAround, isFlowRoot } from "./graph.ts";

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

/** A statement whose end only failed checks lead to, and the jump after it that each of them gets a copy of. */
export interface DeadEnd {
  statement: Path;
  jump: Node;
}

/** Those of the jumps that nothing reaches once the copies are written. */
export function unreachedJumps(deadEnds: DeadEnd[]): Node[] {
  const cuts = new Set(deadEnds.map(({ statement }) => graphAround(statement).pointsOf(statement.node).leave));
  const graphs = new Set(deadEnds.map(({ statement }) => graphAround(statement)));
  // In `found: break if … { … break found; … }`, the user's jump still leads to the block's end.
  for (const graph of graphs) {
    for (const { node } of graph.points) if (node.type === "BreakStatement") cuts.delete(graph.pointsOf(node).target!);
  }

  // Control goes on from the target of each copy.
  const targets = deadEnds.flatMap(({ statement, jump }) => graphAround(statement).pointsOf(jump).target ?? []);
  const reached = new Set([...[...graphs].map(({ start }) => start), ...targets]);
  for (const point of reached) {
    if (!cuts.has(point)) for (const next of point.next) reached.add(next);
  }
  const jumps = new Set(deadEnds.map(({ jump }) => jump));
  for (const { node } of reached) jumps.delete(node);
  return [...jumps];
}
