import type { BreakIfStatement } from "../../syntax/nodes.ts";
import { mayComplete } from "../flow/completion.ts";
import type { Handler } from "../forms.ts";
import { maySeeDeclarations } from "../scope/mentions.ts";
import type { Surroundings } from "../surroundings.ts";
import type { FormPath } from "../form-paths.ts";
import type { Walk } from "../walk.ts";

/**
 * Visits the `on break` of the block at `path`, and returns what the emitters need to know about it.
 * The depths in `nested` include this block, but `nested.block` is the outer block, since a mark in a handler belongs
 * to that one.
 */
export function visitHandler(
  walk: Walk,
  path: FormPath<BreakIfStatement>,
  nested: Surroundings,
  newVariable: (hint: string) => string,
): Handler {
  const block = path.node;
  const node = block.handler!;
  const depthOfBlock = nested.blockDepth - 1;
  const handler: Handler = {
    node,
    skipLabel: mayComplete(block.body) ? walk.names.fresh("breakIf", depthOfBlock) : undefined,
    value: undefined,
    needsScope: maySeeDeclarations([block.test, block.body], node.body.body),
  };
  // Each `try.result` in the handler calls this, so a handler without one gets no variables.
  const requestConstant = (): string => {
    handler.value ??= { variable: newVariable("failed"), constant: newVariable("failure") };
    return handler.value.constant;
  };
  const resultOwner = { block, root: node, requestConstant };
  walk.visitChildren(path, { ...nested, resultOwner }, (key) => key === "handler");
  return handler;
}
