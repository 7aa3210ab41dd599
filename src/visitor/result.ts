import type * as t from "@babel/types";
import type { ResultForm } from "../analysis/forms.ts";
import type { Node } from "../syntax/nodes.ts";
import { identifier } from "./build.ts";

/** There is no name only after an error, with `errorRecovery`. */
export function resultAs(node: Node, name: string | undefined): t.Identifier {
  return identifier(name ?? "undefined", node);
}

/** Changes the node itself, before any form copies it. In a condition it stays, for each check to replace. */
export function lowerResult({ node, name, isInCondition }: ResultForm): void {
  if (!isInCondition) Object.assign(node, resultAs(node, name));
}
