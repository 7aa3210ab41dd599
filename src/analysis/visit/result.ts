import { Errors } from "../../syntax/errors.ts";
import type { Node, TryResult } from "../../syntax/nodes.ts";
import type { ResultForm } from "../forms.ts";
import { isJumpBoundary } from "../kinds.ts";
import type { Surroundings } from "../surroundings.ts";
import type { FormPath } from "../form-paths.ts";
import type { Walk } from "../walk.ts";

/** Records a use of `try.result`. Reports it if it is outside any condition or handler, or if it is deleted. */
export function visitResult(walk: Walk, path: FormPath<TryResult>, { resultOwner }: Surroundings): void {
  const { node } = path;
  const form: ResultForm = {
    kind: "result",
    node,
    isCaptured: resultOwner !== undefined && isInFunctionBelow(path, resultOwner.root),
    isInCondition: resultOwner?.uses !== undefined,
    block: resultOwner?.block,
    name: resultOwner?.requestConstant?.(),
  };
  walk.add(form, path);
  if (!resultOwner) {
    walk.report(node, Errors.MisplacedResult);
    return;
  }
  resultOwner.uses?.set(node, form);
  if (isOperandOfDelete(path)) walk.report(node, Errors.AssignedResult);
}

/** Whether a function, or another jump boundary, lies between the node and its ancestor `root`. */
function isInFunctionBelow(path: FormPath, root: Node): boolean {
  for (let child = path; child.node !== root; child = child.parent!) {
    if (isJumpBoundary(child.parent!.node, child.key)) return true;
  }
  return false;
}

/** Parentheses do not matter: `delete (try.result)` counts too. */
function isOperandOfDelete(path: FormPath): boolean {
  let parent = path.parent!;
  while (parent.node.type === "ParenthesizedExpression") parent = parent.parent!;
  return parent.node.type === "UnaryExpression" && parent.node.operator === "delete";
}
