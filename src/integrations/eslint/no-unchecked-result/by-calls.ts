// Without types, two values are alike if one function gives both.
import { bindingOf, pathTo, shapeOf, type Node, type Path } from "../../../text/tree.ts";
import type { StepValues } from "./steps.ts";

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

export function byCalls(values: Node[], block: Path): StepValues {
  const keyOf = (node: Node): string => shapeOf(calleeOf(node) ?? []);
  const calls = values.filter(calleeOf);
  const called = new Set(calls.map(keyOf));
  const awaited = new Set(calls.filter(isAwaited).map(keyOf));

  function isDeclaredAsync(callee: Node | undefined): boolean {
    const binding = callee?.type === "Identifier" ? bindingOf(callee.name, block) : undefined;
    const name = binding && pathTo(binding.scope, binding.declarations[0]!);
    const owner = name?.key === "id" ? name.parent!.node : undefined;
    const declared = owner?.type === "VariableDeclarator" ? owner.init : owner;
    return !!declared && "async" in declared && !!declared.async && !("generator" in declared && declared.generator);
  }

  return {
    isAlike: (expression) => called.has(keyOf(expression)),
    isPromise: (value) => !isAwaited(value) && (awaited.has(keyOf(value)) || isDeclaredAsync(calleeOf(value))),
  };
}
