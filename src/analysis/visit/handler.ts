import { someNode, type BreakIfStatement, type HandlerClause, type Node } from "../../syntax/nodes.ts";
import { mayComplete } from "../flow/completion.ts";
import type { Handler } from "../forms.ts";
import { withoutLabels } from "../kinds.ts";
import type { Path } from "../paths.ts";
import { boundNames } from "../scope/declarations.ts";
import type { Surroundings } from "../surroundings.ts";
import type { Walk } from "../walk.ts";

/** `within` has the block's depth, but not the block: the handler's marks belong to what surrounds the statement. */
export function visitHandler(
  walk: Walk,
  visit: Path<BreakIfStatement>,
  within: Surroundings,
  newVariable: (hint: string) => string,
): Handler {
  const block = visit.node;
  const node = block.handler!;
  const handler: Handler = {
    node,
    skipLabel: mayComplete(block.body) ? walk.names.fresh("breakIf", within.blockDepth - 1) : undefined,
    value: undefined,
    needsScope: sharesAName(node, block),
  };
  const name = (): string =>
    (handler.value ??= { variable: newVariable("failed"), constant: newVariable("failure") }).constant;
  walk.visitChildren(visit, { ...within, resultOwner: { root: node, name } }, (key) => key === "handler");
  return handler;
}

/** Types count too, so this compares words and not references. */
function sharesAName({ body }: HandlerClause, { test, body: block }: BreakIfStatement): boolean {
  const declared = new Set(body.body.flatMap(namesDeclaredBy));
  const isMention = (node: Node): boolean =>
    "name" in node && (declared.has(node.name as string) || node.name === "eval");
  return declared.size > 0 && (someNode(test, isMention) || someNode(block, isMention));
}

function namesDeclaredBy(labeled: Node): string[] {
  const statement = withoutLabels(labeled);
  if (statement.type === "MarkedStatement") return namesDeclaredBy(statement.body);
  return boundNames("id" in statement ? statement.id : statement).map(({ name }) => name);
}
