// A source and its ejected text can run alike and still have different edges in the flow graph. A _detour_ replaces the
// successors of such a point, so that the two graphs can be compared.
import { FlowGraph } from "../../analysis/flow/graph.ts";
import { leadsTo, type Point } from "../../analysis/flow/point.ts";
import type { Node } from "../../syntax/nodes.ts";

/** For some points, the successors to use in place of `point.next`. See `Point` for the kinds of points. */
export function detoursIn(points: Point[]): Map<Point, Point[]> {
  const detours = detoursAroundFinalizers(points);
  for (const point of uncheckedFailuresIn(points)) detours.set(point, []);
  return detours;
}

/** For TypeScript's sake, the graph lets a block fail even if it has no check. These points never occur at run time. */
function uncheckedFailuresIn(points: Point[]): Set<Point> {
  const blockBodies = new Set<Node>();
  for (const { node } of points) {
    if (node.type === "BreakIfStatement") blockBodies.add(node.body);
  }
  return new Set(points.filter(({ kind, node }) => kind === "interrupt" && blockBodies.has(node)));
}

/**
 * In the graph, a jump skips a `finally`, while the end of a `try` block runs through it. A guard may turn the one into
 * the other, so here both skip the `finally`. Only an exception enters it, and that path stops at its end.
 */
function detoursAroundFinalizers(points: Point[]): Map<Point, Point[]> {
  const finalizers = new Set<Node>();
  for (const { node } of points) {
    if (node.type === "TryStatement" && node.finalizer) finalizers.add(node.finalizer);
  }
  const completingFinalizers = new Set([...finalizers].filter(completesAtRunTime));

  const detours = new Map<Point, Point[]>();
  // The graph has two copies of a `finally`, one of them for exceptions. It lists each copy's end before its start.
  const latestEnds = new Map<Node, Point>();
  for (const point of points) {
    const { kind, node, next } = point;
    // An exception leads to the start of the `finally`. Skip that point, whose own detour would lead past the block.
    if (kind === "interrupt" && node.type === "TryStatement") detours.set(point, next[0]!.next);
    if (!finalizers.has(node)) continue;

    if (kind === "leave") {
      latestEnds.set(node, point);
      detours.set(point, []);
    } else if (!completingFinalizers.has(node)) {
      // No path gets past `finally { return; }`.
      detours.set(point, []);
    } else if (kind === "enter") {
      detours.set(point, latestEnds.get(node)!.next);
    }
  }
  return detours;
}

/** Whether control can reach the end of the block. */
function completesAtRunTime(block: Node): boolean {
  const { start, end, points } = new FlowGraph(block);
  for (const point of uncheckedFailuresIn(points)) point.next = [];
  // `undefined` tells the search to go on past a point.
  return leadsTo(start, (point) => (point === end ? true : undefined));
}
