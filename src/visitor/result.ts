// Lowers `try.result` to the name of the variable that holds the step's value: here, the `_result` in the check.
//
//   break if try.result.error {
//     try load();
//   }
//
// becomes
//
//   _breakIf: {
//     const _result = load();
//     if (_result.error) break _breakIf;
//   }
import type * as t from "@babel/types";
import type { ResultForm } from "../analysis/forms.ts";
import type { Node } from "../syntax/nodes.ts";
import { identifier } from "./build.ts";

/** Builds the identifier that replaces a `try.result`. `name` is missing only after an error, with `errorRecovery`. */
export function resultIdentifier(tryResult: Node, name: string | undefined): t.Identifier {
  return identifier(name ?? "undefined", tryResult);
}

/**
 * Turns a `try.result` in a handler into an identifier, in place. This must happen before any form copies the node.
 * A `try.result` in the condition stays, because each check replaces it with the name of its own step's value.
 */
export function lowerResult({ node, name, isInCondition }: ResultForm): void {
  if (!isInCondition) Object.assign(node, resultIdentifier(node, name));
}
