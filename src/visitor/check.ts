// Builds a check: the `if` below, with a copy of the condition in which the step's variable replaces `try.result`.
//
//   break if try.result.error {
//     try const user = load();
//   }
//
// becomes
//
//   _breakIf: {
//     const user = load();
//     if (user.error) break _breakIf;
//   }
import type * as t from "@babel/types";
import { resultName, type BreakIfForm, type StepValue } from "../analysis/forms.ts";
import { withoutParentheses, type Node } from "../syntax/nodes.ts";
import {
  assignmentExpression,
  blockStatement,
  breakStatement,
  expressionStatement,
  identifier,
  ifStatement,
  skipInCoverage,
} from "./build.ts";
import { cloneNode } from "./clone.ts";
import { hasCoverageHint } from "./comments.ts";
import type { TreeContext } from "./context.ts";
import { commentsOnHandler } from "./handler.ts";
import type { NodeLocation } from "./locations.ts";
import { resultIdentifier } from "./result.ts";

/**
 * Builds `if (condition) break label;` at the location of `marker`. If the handler uses `try.result`, the check first
 * stores the step's value for the handler: `if (condition) { _failed = value; break label; }`.
 */
export function buildCheck(
  context: TreeContext,
  { node, label, results, handler }: BreakIfForm,
  marker: NodeLocation,
  value?: StepValue,
): t.Statement {
  const replaceResult = (original: Node): Node | undefined => {
    const result = results.get(original);
    if (!result) return undefined;
    return resultIdentifier(original, value ? resultName(result, value) : undefined);
  };
  const test = cloneNode(withoutParentheses(node.test), results.size > 0 ? replaceResult : undefined);

  let exit: t.Statement = breakStatement(label, marker);
  if (handler?.value && value) {
    const failedVariable = identifier(handler.value.variable, marker);
    const storeValue = assignmentExpression(failedVariable, identifier(value.name, marker), marker);
    exit = blockStatement(context, [skipInCoverage(expressionStatement(storeValue, marker)), exit], marker);
  }
  // A comment that makes coverage ignore the handler also covers each jump to the handler.
  if (handler && hasCoverageHint(commentsOnHandler(handler))) skipInCoverage(exit);
  return ifStatement(test, exit, null, marker);
}
