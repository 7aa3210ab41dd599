// Finds the jumps that do the same as reaching the end of a statement. At the end of a loop's body that is `continue`,
// and at the end of a function `return`. With such a jump, a guard can leave an ejected block without a label.
import type { Node } from "../../syntax/nodes.ts";
import { isIdle, isLoop, jumpKeyword } from "../kinds.ts";
import { ancestryOf, type Path } from "../paths.ts";
import { graphAround, isFlowRoot } from "./graph.ts";
import type { Point } from "./point.ts";

/** A jump that does the same as reaching the end of a statement. */
export interface EqualJump {
  /** The user's own jump that follows the statement, or else a generated node, which has no offsets. */
  node: Node;
  /**
   * The jump has that meaning if it is written directly in this node, such as the loop's body for a `continue`. Further
   * in, another loop might capture it, so callers check the levels between with `MovableExit`.
   */
  container: Path;
}

/** Makes a node for `break label`, without offsets. */
export function createLabeledBreak(label: string): Node {
  return { type: "BreakStatement", label: { type: "Identifier", name: label } };
}

/**
 * Returns the jumps that do the same as reaching the end of `statement`, the best first. Only a `finally` may run
 * between that end and the jump's target. For the statement `a();`:
 *
 *     a(); return 1;            // the user's `return 1`
 *     while (x) { a(); }        // `continue`
 *     name: { a(); } b();       // `break name`
 *     a(); b();                 // none
 */
export function jumpsAfter(statement: Path): EqualJump[] {
  const graph = graphAround(statement);
  const ancestry = ancestryOf(statement);
  const root = ancestry.find(isFlowRoot)!;
  // A `break` for each `switch` and label that is passed. Any other jump is better, and goes before them.
  const breaks: EqualJump[] = [];
  // The outermost node around `statement` whose end control has reached so far.
  let ended = statement;

  // Follow control from the end of the statement, until it jumps or does some work.
  let point = graph.pointsOf(statement.node).leave;
  while (true) {
    const { kind, node, next } = point;
    const finalizedTry = ancestry.find((path) => path.node.type === "TryStatement" && path.node.finalizer === node);
    if (finalizedTry) {
      // At the end of a `finally`, a jump would cancel a pending exception or `return`, so it is not the same.
      if (kind !== "enter") return breaks;
      // A `finally` that lies ahead runs with or without a jump, so skip it.
      point = graph.pointsOf(finalizedTry.node).leave;
      continue;
    }
    if (kind === "enter" && jumpKeyword(node)) return [{ node, container: ended.parent! }, ...breaks];
    if (kind !== "leave" && !isIdle(node)) return breaks;

    if (node.type === "SwitchStatement") breaks.push({ node: { type: "BreakStatement" }, container: ended });
    ended = ancestry.find((path) => path.node === node) ?? ended;
    if (node.type === "LabeledStatement") breaks.push({ node: createLabeledBreak(node.label.name), container: ended });
    if (ended === root) {
      const isFunctionBody = node.type === "BlockStatement";
      return isFunctionBody ? [{ node: { type: "ReturnStatement" }, container: root }, ...breaks] : breaks;
    }
    // In `while (x) try a();`, a `continue` would skip the check.
    const isChecked = next[0]!.site === node;
    if (!isChecked && isLoop(ended.parent!.node)) {
      return [{ node: { type: "ContinueStatement" }, container: ended }, ...breaks];
    }
    point = next[0]!;
  }
}

/**
 * A block whose end only failed checks reach, and the jump after it. Ejecting copies the jump into each guard.
 *
 *     break if err { try a(); return 1; }
 *     return 2;
 */
export interface DeadEnd {
  statement: Path;
  jump: Node;
}

/** Returns the jumps of `deadEnds` that become unreachable once each guard has its own copy. */
export function unreachedJumps(deadEnds: DeadEnd[]): Node[] {
  const graphs = new Set(deadEnds.map(({ statement }) => graphAround(statement)));
  const blockedEnds = new Set(deadEnds.map(({ statement }) => graphAround(statement).pointsOf(statement.node).leave));
  // In `found: break if … { … break found; … }`, the user's own `break` still reaches the block's end.
  for (const graph of graphs) {
    for (const { node } of graph.points) {
      if (node.type === "BreakStatement") blockedEnds.delete(graph.pointsOf(node).target!);
    }
  }

  const reached = new Set<Point>();
  for (const graph of graphs) reached.add(graph.start);
  // The copies of a jump still reach its target, even if the original never runs.
  for (const { statement, jump } of deadEnds) {
    const { target } = graphAround(statement).pointsOf(jump);
    if (target) reached.add(target);
  }
  // The set is also the queue: `for … of` visits the points that are added while it runs.
  for (const point of reached) {
    if (blockedEnds.has(point)) continue;
    for (const next of point.next) reached.add(next);
  }

  const jumps = new Set(deadEnds.map(({ jump }) => jump));
  for (const { node } of reached) jumps.delete(node);
  return [...jumps];
}
