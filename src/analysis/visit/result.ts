import { Errors } from "../../syntax/errors.ts";
import type { TryResult } from "../../syntax/nodes.ts";
import type { ResultForm } from "../forms.ts";
import { isJumpBoundary } from "../kinds.ts";
import type { Surroundings } from "../surroundings.ts";
import type { Trail } from "../form-paths.ts";
import type { Walk } from "../walk.ts";

export function visitResult(walk: Walk, trail: Trail<TryResult>, { resultOwner }: Surroundings): void {
  const { node } = trail;
  let isCaptured = false;
  for (let up: Trail = trail; resultOwner && up.node !== resultOwner.root; up = up.parent!) {
    isCaptured ||= isJumpBoundary(up.parent!.node, up.key);
  }
  const isInCondition = resultOwner?.uses !== undefined;
  const form: ResultForm = {
    kind: "result",
    node,
    isCaptured,
    isInCondition,
    block: resultOwner?.block,
    name: resultOwner?.name?.(),
  };
  walk.add(form, trail);
  if (!resultOwner) return walk.report(node, Errors.MisplacedResult);
  resultOwner.uses?.set(node, form);

  let user = trail.parent!;
  while (user.node.type === "ParenthesizedExpression") user = user.parent!;
  if (user.node.type === "UnaryExpression" && user.node.operator === "delete") walk.report(node, Errors.AssignedResult);
}
