import type { Node } from "../../syntax/nodes.ts";

/**
 * A moment in a program's run.
 * - `enter`, `leave`: the start and the end of a statement. Its check, if it has one, comes after `leave`.
 * - `run`: an expression, or a statement without branches, is evaluated.
 * - `test`: an expression is evaluated. The first of `next` follows if it is truthy, and the second if not.
 * - `assign`: the variable of an iterating loop gets the next element.
 * - `skim`: any part of the node may have run, as on entering a loop or jumping through a `finally`.
 * - `interrupt`: the same, and an exception or a jump has cut the node short.
 */
export interface Point {
  kind: "enter" | "leave" | "run" | "test" | "assign" | "skim" | "interrupt";
  node: Node;
  next: Point[];
  /** For a test that lowering repeats: the checked statement, `repeat` clause, `continue>` or `do` loop. */
  site?: Node;
}

/** Searches on from `start`. `judge` says whether a point is what is sought, or gives nothing to search past it. */
export function leadsTo(start: Point, judge: (point: Point) => boolean | undefined): boolean {
  const reached = new Set([start]);
  for (const point of reached) {
    const verdict = judge(point);
    if (verdict) return true;
    if (verdict === false) continue;
    for (const next of point.next) reached.add(next);
  }
  return false;
}
