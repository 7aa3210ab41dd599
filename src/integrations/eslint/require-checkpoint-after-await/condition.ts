// Whether a condition reads something that other code can change while the function is suspended.
import type { Rule } from "eslint";
import { forEachChild, freeReferences, someNode, spanOf, type Node } from "../../../text/tree.ts";
import { scopeAt, variableAt } from "../places.ts";

const JOINS = /^(Logical|Conditional|Sequence|Parenthesized|Unary)Expression$/;
const PROPERTY = /^(Optional)?MemberExpression$/;
const CALL = /^((Optional)?Call|New|TaggedTemplate|Await|Yield)Expression$/;
/** By custom, a class, an enum or a constant. */
const FIXED_NAME = /^([A-Z]|undefined$)/;

const usesResult = (node: Node): boolean => someNode(node, ({ type }) => type === "TryResult");

function rootOf(node: Node): Node {
  return PROPERTY.test(node.type) ? rootOf((node as { object: Node }).object) : node;
}

export function canChangeMeanwhile(context: Rule.RuleContext, condition: Node): boolean {
  const variables = new Set(freeReferences(condition).map(({ node }) => node));

  /** Beside `try.result`, a function or a constant is the way to test it: `isError(try.result)`. */
  function changes(node: Node, testsResult: boolean): boolean {
    if (variables.has(node)) return isAssignedElsewhere(context, node);
    const isRead = PROPERTY.test(node.type) || CALL.test(node.type);
    if (isRead && !usesResult(node)) {
      if (!testsResult) return true;
      const root = rootOf(node);
      if (root.type !== "Identifier") return true;
      // A name that is not free is a parameter of a function in the condition.
      return variables.has(root) && !FIXED_NAME.test(root.name);
    }
    const inResultTest = testsResult || (!JOINS.test(node.type) && usesResult(node));
    let found = false;
    forEachChild(node, (child, key) => {
      if (key !== "callee" || usesResult(child)) found ||= changes(child, inResultTest);
    });
    return found;
  }
  return changes(condition, false);
}

function isAssignedElsewhere(context: Rule.RuleContext, use: Node): boolean {
  const { name } = use as { name: string };
  const home = scopeAt(context, spanOf(use)).variableScope;
  const variable = variableAt(context, spanOf(use), name);
  const isForeign = !variable || variable.defs.every(({ type }) => type === "ImportBinding");
  if (isForeign) return name !== "arguments" && !FIXED_NAME.test(name);
  // A variable from outside is shared with the other calls of this function.
  const isShared = variable.scope.variableScope !== home;
  return variable.references.some((one) => one.isWrite() && !one.init && (isShared || one.from.variableScope !== home));
}
