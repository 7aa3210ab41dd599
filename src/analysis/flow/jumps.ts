// Where a jump goes.
import type * as t from "@babel/types";
import type { Node } from "../../syntax/nodes.ts";
import type { Point } from "./point.ts";

/** A way out that one of the statements around offers. They form a chain, from the innermost outwards. */
export interface Exit {
  /** How a jump asks for it, such as `break` or `continue outer`. A `finally` is not asked for, but passed. */
  name: string;
  /** The statement that offers it. */
  node: Node;
  to: Point;
  outer: Exit | undefined;
  isUsed?: boolean;
}

export function nameOfExit(jump: t.BreakStatement | t.ContinueStatement | t.ReturnStatement): string {
  if (jump.type === "ReturnStatement") return "return";
  const keyword = jump.type === "BreakStatement" ? "break" : "continue";
  return jump.label ? `${keyword} ${jump.label.name}` : keyword;
}

/** The nearest exit of that name, and the `finally` blocks on the way to it, innermost first. */
export function findExit(innermost: Exit | undefined, name: string): { exit: Exit; finalizers: Node[] } | undefined {
  const finalizers: Node[] = [];
  for (let exit = innermost; exit; exit = exit.outer) {
    if (exit.name === name) return { exit, finalizers };
    if (exit.name === "finally") finalizers.push(exit.node);
  }
  return undefined;
}
