import type { ForXStatement } from "@babel/types";
import { Errors, type Locator, type Problem } from "../../syntax/errors.ts";
import { spanOf, type Node } from "../../syntax/nodes.ts";
import { boundNames } from "./declarations.ts";
import { freeReferences } from "./references.ts";

/** `continue>` assigns the loop's variable. If that is a `const` or `using`, this finds code that could notice. */
export function loopVariableProblem(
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
  return assigned && { at: assigned.node, problem: Errors.AssignedLoopConstant(assigned.name) };
}
