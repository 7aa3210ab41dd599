// The vertices of the control-flow graph, and a search along its edges.
import type { Node } from "../../syntax/nodes.ts";

/**
 * A moment in a program's run. Its `kind` says what happens to its `node`:
 * - `enter`, `leave`: the statement starts, or ends. Its check, if it has one, comes after `leave`.
 * - `run`: an expression, or a statement without branches, is evaluated.
 * - `test`: an expression is evaluated. `next[0]` follows if it is truthy, and `next[1]` if not.
 * - `assign`: the variable of a `for … of` or `for … in` gets the next element. `next[1]` follows if there is none.
 * - `skim`: any part of the node may have run, as on entering a loop or jumping through a `finally`.
 * - `interrupt`: any part of the node may have run, and then an exception or a jump has cut it short.
 */
export interface Point {
  kind: "enter" | "leave" | "run" | "test" | "assign" | "skim" | "interrupt";
  node: Node;
  /** The points that may come directly after this one. */
  next: Point[];
  /**
   * For a `test` that lowering copies, the node at which this copy stands: the checked statement, the `repeat` clause,
   * the `continue>` or the `do` loop.
   */
  site?: Node;
}

/**
 * Whether a point that `judge` accepts can be reached from `start`, which is judged too. `judge` returns `true` to end
 * the search with success, `false` to abandon this route, and `undefined` to search on past the point.
 */
export function leadsTo(start: Point, judge: (point: Point) => boolean | undefined): boolean {
  // The set is also the queue: `for … of` visits the points that are added while it runs.
  const reached = new Set([start]);
  for (const point of reached) {
    const verdict = judge(point);
    if (verdict) return true;
    if (verdict === false) continue;
    for (const next of point.next) reached.add(next);
  }
  return false;
}
