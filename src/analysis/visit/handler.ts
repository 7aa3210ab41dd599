import type { BreakIfStatement } from "../../syntax/nodes.ts";
import { mayComplete } from "../flow/completion.ts";
import type { Handler } from "../forms.ts";
import { maySeeDeclarations } from "../scope/mentions.ts";
import type { Surroundings } from "../surroundings.ts";
import type { Trail } from "../form-paths.ts";
import type { Walk } from "../walk.ts";

/** A mark in the handler belongs to an outer block. So `within` counts this block's depth, but does not name it. */
export function visitHandler(
  walk: Walk,
  trail: Trail<BreakIfStatement>,
  within: Surroundings,
  newVariable: (hint: string) => string,
): Handler {
  const block = trail.node;
  const node = block.handler!;
  const handler: Handler = {
    node,
    skipLabel: mayComplete(block.body) ? walk.names.fresh("breakIf", within.blockDepth - 1) : undefined,
    value: undefined,
    needsScope: maySeeDeclarations([block.test, block.body], node.body.body),
  };
  const name = (): string =>
    (handler.value ??= { variable: newVariable("failed"), constant: newVariable("failure") }).constant;
  walk.visitChildren(trail, { ...within, resultOwner: { block, root: node, name } }, (key) => key === "handler");
  return handler;
}
