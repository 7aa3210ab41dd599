// Finds the calls that should be steps, without typed linting. A value is like a step's if it comes from a call of the
// same function.
import { bindingOf, pathTo, shapeOf, type Node, type Path } from "../../../text/tree.ts";
import type { StepMatcher } from "./steps.ts";

/** Returns the `load` of `x = await load()`, or `undefined` if the value does not come from a call. */
function calleeOf(node: Node): Node | undefined {
  if (node.type === "AssignmentExpression") return calleeOf(node.right);
  if (node.type === "ParenthesizedExpression") return calleeOf(node.expression);
  if (node.type === "AwaitExpression") return calleeOf(node.argument);
  return "callee" in node ? node.callee : undefined;
}

function isAwaited(node: Node): boolean {
  if (node.type === "AssignmentExpression") return isAwaited(node.right);
  return node.type === "ParenthesizedExpression" ? isAwaited(node.expression) : node.type === "AwaitExpression";
}

/** Returns the same string for calls whose callees are spelled the same. */
const calleeShapeOf = (node: Node): string => shapeOf(calleeOf(node) ?? []);

/** Whether `callee` is a name that, seen from `block`, is declared as an `async` function that is no generator. */
function isDeclaredAsync(callee: Node | undefined, block: Path): boolean {
  if (callee?.type !== "Identifier") return false;
  const binding = bindingOf(callee.name, block);
  if (!binding) return false;
  const declaredName = pathTo(binding.scope, binding.declarations[0]!);
  if (declaredName.key !== "id") return false;
  // The declaration is `async function load() {}` or `const load = async () => {}`.
  const declaration = declaredName.parent!.node;
  const value = declaration.type === "VariableDeclarator" ? declaration.init : declaration;
  if (!value || !("async" in value) || !value.async) return false;
  return !("generator" in value && value.generator);
}

/**
 * `values` are the expressions of the block's steps. A call that is not awaited counts as a promise if a step awaits
 * the same function, or if that function is declared `async`.
 */
export function createCallMatcher(values: Node[], block: Path): StepMatcher {
  const calls = values.filter(calleeOf);
  const stepCallees = new Set(calls.map(calleeShapeOf));
  const awaitedCallees = new Set(calls.filter(isAwaited).map(calleeShapeOf));
  return {
    isAlike: (expression) => stepCallees.has(calleeShapeOf(expression)),
    isPromise(value) {
      if (isAwaited(value)) return false;
      return awaitedCallees.has(calleeShapeOf(value)) || isDeclaredAsync(calleeOf(value), block);
    },
  };
}
