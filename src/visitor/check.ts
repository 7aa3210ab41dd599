import type * as t from "@babel/types";
import { resultName, type BreakIfForm, type StepValue } from "../analysis/forms.ts";
import { withoutParentheses, type Node } from "../syntax/nodes.ts";
import {
  assignment,
  block,
  breakTo,
  copyOf,
  expressionStatement,
  identifier,
  ifThen,
  uncounted,
  type Place,
} from "./build.ts";
import { hasCoverageHint } from "./comments.ts";
import type { TreeContext } from "./context.ts";
import { commentsOnHandler } from "./handler.ts";
import { resultAs } from "./result.ts";

/** `if (test) break label;`, which also hands the step's value to a handler that uses it. */
export function check(
  context: TreeContext,
  { node, label, results, handler }: BreakIfForm,
  marker: Place,
  value?: StepValue,
): t.Statement {
  const withName = (part: Node): Node | undefined => {
    const use = results.get(part);
    return use && resultAs(part, value && resultName(use, value));
  };
  const test = copyOf(withoutParentheses(node.test), results.size > 0 ? withName : undefined);

  let exit: t.Statement = breakTo(label, marker);
  if (handler?.value && value) {
    const handOver = assignment(identifier(handler.value.variable, marker), identifier(value.name, marker), marker);
    exit = block(context, [uncounted(expressionStatement(handOver, marker)), exit], marker);
  }
  // The way to a handler is a part of it.
  if (handler && hasCoverageHint(commentsOnHandler(handler))) uncounted(exit);
  return ifThen(test, exit, null, marker);
}
