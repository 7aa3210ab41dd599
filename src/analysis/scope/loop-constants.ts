import type { ForXStatement } from "@babel/types";
import { Errors, type Locator, type Problem } from "../../syntax/errors.ts";
import { spanOf, type Node } from "../../syntax/nodes.ts";
import { boundNames } from "./declarations.ts";
import { freeReferences } from "./references.ts";

/**
 * Checks the variable of a `for … of` or `for … in` with `continue>`. That statement assigns the variable, even a
 * constant, so code that could notice is refused: a `using`, a function that captures the `const` and would see it
 * change, and the user's own assignment to the `const`, which would no longer throw.
 * Returns the problem and the node to report it at, or `undefined`. `firstSite` is the loop's first `continue>`.
 */
export function findLoopVariableProblem(
  { left, body }: ForXStatement,
  firstSite: Node,
  locator: Locator,
): { at: Node; problem: Problem } | undefined {
  if (left.type !== "VariableDeclaration" || left.kind === "let" || left.kind === "var") return undefined;
  if (left.kind !== "const") return { at: firstSite, problem: Errors.DisposableLoopVariable };

  const constants = new Set(boundNames(left).map(({ name }) => name));
  const uses = [left, body].flatMap(freeReferences).filter(({ name }) => constants.has(name));

  const captured = uses.find((use) => use.capturedBy && !use.isAssigned);
  if (captured) {
    const { line } = locator.positionAt(spanOf(captured.node).start);
    return { at: firstSite, problem: Errors.CapturedLoopConstant(captured.name, line) };
  }
  const assigned = uses.find((use) => use.isAssigned);
  if (assigned) return { at: assigned.node, problem: Errors.AssignedLoopConstant(assigned.name) };
  return undefined;
}
