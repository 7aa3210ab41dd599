// Whether an exit, such as the body of a guard, means the same when it is written somewhere else.
import type { Node } from "../../syntax/nodes.ts";
import { isIdle, jumpKeyword, listOf } from "../kinds.ts";
import { ancestryOf, ownerOf, type Path } from "../paths.ts";
import { shapeOf } from "../shape.ts";
import { graphAround } from "./graph.ts";

/** Whether the exit only jumps, so that nothing can tell if it comes before or after a disposal or a `finally`. */
export function isBareExit([jump, ...more]: Node[], at: Path): boolean {
  if (more.length > 0 || jump!.type === "ThrowStatement") return false;
  if (jump!.type !== "ReturnStatement" || !jump.argument) return true;
  const { node: owner } = ownerOf(at);
  const awaitsValue = "generator" in owner && owner.generator && owner.async;
  return !awaitsValue && /^(Null|Boolean|Numeric|String)Literal$/.test(jump.argument.type);
}

/**
 * How running off the end of `list` does what a bare `jump` in it does, with nothing else run on the way: it arrives at
 * the jump's `target`, or at a `copy` of the jump. Gives nothing if it does something else.
 */
export function fallOffAs(jump: Node, list: Path): "target" | "copy" | undefined {
  // The end of a step has a check.
  if (listOf(list.node)!.some(({ type }) => type === "StepMarker")) return undefined;
  const graph = graphAround(list);
  const { target } = graph.pointsOf(jump);
  const hasValue = jump.type === "ReturnStatement" && !!jump.argument;
  const tries = ancestryOf(list).flatMap(({ node }) => (node.type === "TryStatement" ? node : []));

  for (let point = graph.pointsOf(list.node).leave; ;) {
    const { kind, node, next } = point;
    if (point === target) return hasValue ? undefined : "target";
    const finalized = tries.find(({ finalizer }) => finalizer === node);
    if (finalized) {
      // Both ways run a `finally`. But inside one, only the jump cancels what is pending.
      if (kind === "leave") return undefined;
      point = graph.pointsOf(finalized).leave;
    } else if (kind === "enter" && jumpKeyword(node)) {
      return shapeOf(node) === shapeOf(jump) && graph.pointsOf(node).target === target ? "copy" : undefined;
    } else if (next[0] && (kind === "leave" || isIdle(node))) {
      point = next[0];
    } else {
      return undefined;
    }
  }
}
