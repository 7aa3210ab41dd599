import type * as t from "@babel/types";
import type { ResultForm } from "../analysis/forms.ts";
import type { Node } from "../syntax/nodes.ts";
import { identifier } from "./build.ts";

/** Builds the identifier that replaces a `try.result`. `name` is missing only after an error, with `errorRecovery`. */
export function resultIdentifier(tryResult: Node, name: string | undefined): t.Identifier {
  return identifier(name ?? "undefined", tryResult);
}

/** Changes the node itself, before any form copies it. In a condition it stays, for each check to replace. */
export function lowerResult({ node, name, isInCondition }: ResultForm): void {
  if (!isInCondition) Object.assign(node, resultIdentifier(node, name));
}
