// Whether a condition reads something that other code can change while the function is suspended.
import {
  bindingOf,
  childrenOf,
  freeReferences,
  functionOf,
  isAssignedElsewhere,
  nodePredicate,
  someNode,
  type Node,
  type Path,
} from "../../../text/tree.ts";

/** Each operand is a test of its own: in `try.result.error || signal.aborted`, only the left tests the result. */
const combinesTests = nodePredicate(
  "ConditionalExpression",
  "LogicalExpression",
  "ParenthesizedExpression",
  "SequenceExpression",
  "UnaryExpression",
);
const isPropertyRead = nodePredicate("MemberExpression", "OptionalMemberExpression");
const isCallOrSuspension = nodePredicate(
  "AwaitExpression",
  "CallExpression",
  "NewExpression",
  "OptionalCallExpression",
  "TaggedTemplateExpression",
  "YieldExpression",
);
/** `undefined`, or a capitalized name, which by convention is a class, an enum or a constant. */
const FIXED_NAME = /^([A-Z]|undefined$)/;

const usesResult = (node: Node): boolean => someNode(node, ({ type }) => type === "TryResult");

/** Returns the `a` of `a.b.c`. */
function baseObjectOf(node: Node): Node {
  return isPropertyRead(node) ? baseObjectOf(node.object) : node;
}

/**
 * Whether the condition may change during an `await` or a `yield`, as `signal.aborted` may and `!try.result` cannot.
 */
export function canChangeMeanwhile(condition: Path): boolean {
  const freeVariables = new Set(freeReferences(condition.node).map(({ node }) => node));

  /**
   * `isInResultTest` says that `path` is part of a test of `try.result`. The functions and constants in such a test are
   * taken to be fixed, like those of `isError(try.result)` and `try.result.code === Codes.FAILED`.
   */
  function canChange(path: Path, isInResultTest: boolean): boolean {
    const { node } = path;
    if (freeVariables.has(node)) return variableCanChange(path);
    const readsState = isPropertyRead(node) || isCallOrSuspension(node);
    if (readsState && !usesResult(node)) {
      if (!isInResultTest) return true;
      const base = baseObjectOf(node);
      if (base.type !== "Identifier") return true;
      // A name that is not free is a parameter of a function in the condition.
      return freeVariables.has(base) && !FIXED_NAME.test(base.name);
    }
    const areChildrenInResultTest = isInResultTest || (!combinesTests(node) && usesResult(node));
    return childrenOf(path).some((child) => {
      // Only a call that uses `try.result` gets here, so this skips the `isError` of `isError(try.result)`.
      if (child.key === "callee" && !usesResult(child.node)) return false;
      return canChange(child, areChildrenInResultTest);
    });
  }
  return canChange(condition, false);
}

function variableCanChange(use: Path): boolean {
  const { name } = use.node as { name: string };
  const binding = bindingOf(name, use);
  if (binding) return isAssignedElsewhere(binding, functionOf(use));
  // Any other script may assign a global.
  return name !== "arguments" && !FIXED_NAME.test(name);
}
