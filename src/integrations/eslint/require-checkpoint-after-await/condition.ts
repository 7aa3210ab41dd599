// Whether a condition reads something that other code can change while the function is suspended.
import {
  bindingOf,
  childrenOf,
  freeReferences,
  functionOf,
  isAssignedElsewhere,
  someNode,
  type Node,
  type Path,
} from "../../../text/tree.ts";

const JOINS = /^(Logical|Conditional|Sequence|Parenthesized|Unary)Expression$/;
const PROPERTY = /^(Optional)?MemberExpression$/;
const CALL = /^((Optional)?Call|New|TaggedTemplate|Await|Yield)Expression$/;
/** By custom, a class, an enum or a constant. */
const FIXED_NAME = /^([A-Z]|undefined$)/;

const usesResult = (node: Node): boolean => someNode(node, ({ type }) => type === "TryResult");

function rootOf(node: Node): Node {
  return PROPERTY.test(node.type) ? rootOf((node as { object: Node }).object) : node;
}

export function canChangeMeanwhile(condition: Path): boolean {
  const variables = new Set(freeReferences(condition.node).map(({ node }) => node));

  /** Beside `try.result`, a function or a constant is the way to test it: `isError(try.result)`. */
  function changes(path: Path, testsResult: boolean): boolean {
    const { node } = path;
    if (variables.has(node)) return variableCanChange(path);
    const isRead = PROPERTY.test(node.type) || CALL.test(node.type);
    if (isRead && !usesResult(node)) {
      if (!testsResult) return true;
      const root = rootOf(node);
      if (root.type !== "Identifier") return true;
      // A name that is not free is a parameter of a function in the condition.
      return variables.has(root) && !FIXED_NAME.test(root.name);
    }
    const inResultTest = testsResult || (!JOINS.test(node.type) && usesResult(node));
    return childrenOf(path).some(
      (child) => (child.key !== "callee" || usesResult(child.node)) && changes(child, inResultTest),
    );
  }
  return changes(condition, false);
}

function variableCanChange(use: Path): boolean {
  const { name } = use.node as { name: string };
  const binding = bindingOf(name, use);
  return binding ? isAssignedElsewhere(binding, functionOf(use)) : name !== "arguments" && !FIXED_NAME.test(name);
}
