// What the rule knows about a block: the values of its steps, and how its condition uses them.
import { childrenOf, nodePredicate, pathsIn, type BreakIfForm, type Node, type Path } from "../../../text/tree.ts";

/**
 * Tests expressions against the steps of one block. by-types.ts does so with typed linting, and by-calls.ts without.
 */
export interface StepMatcher {
  /** Whether another expression gives the same kind of value as the steps do, and so should be a step too. */
  isAlike: (expression: Node) => boolean;
  /** Whether a step's value is a promise, which suggests that an `await` is missing. */
  isPromise: (expression: Node) => boolean;
}

/** How a condition uses `try.result`. */
export interface ResultUsage {
  /** The `error` of `try.result.error` or of `"error" in try.result`. */
  properties: string[];
  /** The `Failure` of `try.result instanceof Failure`. */
  classes: Node[];
  /** Whether the condition awaits the value, or asks whether it is a promise. */
  takesPromises: boolean;
}

const isParenthesesOrNonNull = nodePredicate("ParenthesizedExpression", "TSNonNullExpression");

/** Tells how a block's condition uses `try.result`. `results` holds the `try.result` nodes of that same block. */
export function resultUsageOf(block: Path, { results }: BreakIfForm): ResultUsage {
  const properties: string[] = [];
  const classes: Node[] = [];
  let isAwaited = false;
  for (const use of pathsIn(childrenOf(block, "test")[0]!)) {
    if (!results.has(use.node)) continue;
    let value = use;
    while (isParenthesesOrNonNull(value.parent!.node)) value = value.parent!;
    const parent = value.parent!.node;
    if (parent.type === "AwaitExpression") isAwaited = true;
    if (parent.type === "BinaryExpression" && parent.operator === "instanceof") classes.push(parent.right);
    const property = propertyTestedOn(value);
    if (property !== undefined) properties.push(property);
  }
  const testsForPromise =
    properties.includes("then") || classes.some((classNode) => "name" in classNode && classNode.name === "Promise");
  return { properties, classes, takesPromises: isAwaited || testsForPromise };
}

/** Returns the `x` of `value.x`, `value["x"]` or `"x" in value`, and `undefined` for any other use. */
function propertyTestedOn(value: Path): string | undefined {
  const parent = value.parent!.node;
  if (parent.type === "BinaryExpression" && parent.operator === "in") return literalKeyOf(parent.left);
  if (value.key !== "object" || !("property" in parent)) return undefined;
  const isComputed = "computed" in parent && parent.computed;
  return staticKeyOf(parent.property, isComputed);
}

/** Returns the `x` of a key written as `x`, `"x"` or `["x"]`, and `undefined` if the key is only known at run time. */
export function staticKeyOf(key: Node, isComputed: boolean): string | undefined {
  return !isComputed && key.type === "Identifier" ? key.name : literalKeyOf(key);
}

function literalKeyOf(node: Node): string | undefined {
  return node.type === "StringLiteral" || node.type === "NumericLiteral" ? String(node.value) : undefined;
}
