import { childrenOf, pathsIn, type BreakIfForm, type Node, type Path } from "../../../text/tree.ts";

/** What is known of the values of a block's steps. */
export interface StepValues {
  /** Whether another expression gives a value of the same kind. */
  isAlike: (expression: Node) => boolean;
  isPromise: (expression: Node) => boolean;
}

/** What a condition asks of `try.result`. */
export interface Demands {
  properties: string[];
  /** The right sides of its `instanceof`. */
  classes: Node[];
  /** It awaits the value, or asks whether that is a promise. */
  takesPromises: boolean;
}

export function demandsOf(block: Path, { results }: BreakIfForm): Demands {
  const demands: Demands = { properties: [], classes: [], takesPromises: false };
  for (const use of pathsIn(childrenOf(block, "test")[0]!)) {
    if (!results.has(use.node)) continue;
    let value = use;
    while (/^(Parenthesized|TSNonNull)Expression$/.test(value.parent!.node.type)) value = value.parent!;
    const { node } = value.parent!;
    if (node.type === "AwaitExpression") demands.takesPromises = true;
    if (node.type === "BinaryExpression" && node.operator === "instanceof") demands.classes.push(node.right);
    const key =
      node.type === "BinaryExpression" && node.operator === "in"
        ? node.left
        : value.key === "object" && "property" in node && node.property;
    if (key && (key.type === "StringLiteral" || key.type === "NumericLiteral"))
      demands.properties.push(String(key.value));
    else if (key && key.type === "Identifier" && "computed" in node && !node.computed)
      demands.properties.push(key.name);
  }
  demands.takesPromises ||=
    demands.properties.includes("then") || demands.classes.some((one) => "name" in one && one.name === "Promise");
  return demands;
}
