// Resolves a `break`, `continue` or `return` to its target, while the flow graph is built.
import type * as t from "@babel/types";
import type { Node } from "../../syntax/nodes.ts";
import type { Point } from "./point.ts";

/** A target that an enclosing statement offers to the jumps in it. Targets form a linked list, innermost first. */
export interface JumpTarget {
  /**
   * The jump that goes here, such as `break`, `continue outer`, `return`, `continue>`, or `check` for a failed check.
   * An entry named `finally` is no real target: it records a `finally` block that jumps to outer targets run through.
   */
  name: string;
  /** The statement that offers the target. */
  node: Node;
  /** The point at which the jump arrives. */
  to: Point;
  outer: JumpTarget | undefined;
  /** For a `check` target: whether the block has any check. */
  isUsed?: boolean;
}

/** Returns the `name` of the target that a jump needs: "continue outer" for `continue outer;`. */
export function targetNameOf(jump: t.BreakStatement | t.ContinueStatement | t.ReturnStatement): string {
  if (jump.type === "ReturnStatement") return "return";
  const keyword = jump.type === "BreakStatement" ? "break" : "continue";
  return jump.label ? `${keyword} ${jump.label.name}` : keyword;
}

/**
 * Returns the nearest target with this name, and the `finally` blocks on the way to it, innermost first.
 * Returns `undefined` if the list has no such target.
 */
export function findJumpTarget(
  innermost: JumpTarget | undefined,
  name: string,
): { target: JumpTarget; finalizers: Node[] } | undefined {
  const finalizers: Node[] = [];
  for (let target = innermost; target; target = target.outer) {
    if (target.name === name) return { target, finalizers };
    if (target.name === "finally") finalizers.push(target.node);
  }
  return undefined;
}
