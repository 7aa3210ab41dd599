// Finds out which parts of `try.result` a block's condition tests. A part is a property at any depth: the condition
// `try.result.error?.code` tests the parts `error` and `error.code`. TypeScript narrows those parts, so type hints and
// workarounds must carry their types along.
import { forEachChild, nodePredicate, someNode, spanOf, type Node, type Span } from "../syntax/nodes.ts";
import type { BreakIfForm } from "./forms.ts";
import { isFunction } from "./kinds.ts";

const combinesOperands = nodePredicate(
  "LogicalExpression",
  "ConditionalExpression",
  "SequenceExpression",
  "ParenthesizedExpression",
);

/**
 * Returns the spans of the condition's operands that do not use `try.result`. For `try.result.error || signal.aborted`,
 * that is the span of `signal.aborted`. A diagnostic in such a span is never blamed on a step.
 */
export function otherOperands(block: BreakIfForm): Span[] {
  const operands: Span[] = [];
  const visit = (node: Node): void => {
    const usesResult = someNode(node, (descendant) => block.results.has(descendant));
    const isNegation = node.type === "UnaryExpression" && node.operator === "!";
    if (!usesResult) operands.push(spanOf(node));
    else if (combinesOperands(node) || isNegation) forEachChild(node, visit);
  };
  visit(block.node.test);
  return operands;
}

/** The code that reads a part when it is written after the value, such as `["error"]?.["code"]`. */
type PartPath = string;

/** The parts that a test is sure to have tested when it is true, and when it is false. */
interface PartsByOutcome {
  whenTrue: PartPath[];
  whenFalse: PartPath[];
}

/** Turns `["error"]?.["code"]` into `["error"]["code"]`. */
export function withoutOptional(path: PartPath): PartPath {
  return path.replaceAll("?.[", "[");
}

/**
 * Returns the parts that `test` tests on every route to this outcome, since TypeScript narrows no others. For
 * `try.result.a || try.result.b`, these are `["a"]` and `["b"]` when it is false, and none when it is true.
 * A part comes after the part that contains it.
 */
export function testedParts(test: Node, outcome: boolean): PartPath[] {
  const { whenTrue, whenFalse } = partsByOutcome(test);
  const parts = outcome ? whenTrue : whenFalse;
  return parts.sort((a, b) => withoutOptional(a).length - withoutOptional(b).length);
}

/** Matches a path that starts with a named property, other than the `length` and the indices that a string has. */
const STARTS_WITH_OBJECT_PROPERTY = /^(\?\.)?\["(?!length")\D/;

/**
 * Whether a check that passes has read a property that no literal has, as with the condition `try.result.error`. The
 * value is then an object, whose type does not widen as a literal's does.
 */
export function passesOnlyObjects(test: Node): boolean {
  // A check passes when its condition is false.
  return testedParts(test, false).some((path) => STARTS_WITH_OBJECT_PROPERTY.test(path));
}

/** Removes duplicates, and sorts `paths` in place. Of `["a"]` and `?.["a"]`, the longer spelling with `?.` stays. */
function distinctParts(paths: PartPath[]): PartPath[] {
  paths.sort((a, b) => a.length - b.length);
  const longestSpellings = new Map<PartPath, PartPath>();
  for (const path of paths) longestSpellings.set(withoutOptional(path), path);
  return [...longestSpellings.values()];
}

/** Returns the parts that are in both lists, in any spelling. */
function commonParts(left: PartPath[], right: PartPath[]): PartPath[] {
  const inLeft = new Set(left.map(withoutOptional));
  const inRight = new Set(right.map(withoutOptional));
  const isInBoth = (path: PartPath): boolean => inLeft.has(withoutOptional(path)) && inRight.has(withoutOptional(path));
  return distinctParts([...left, ...right].filter(isInBoth));
}

function partsByOutcome(test: Node): PartsByOutcome {
  if (test.type === "ParenthesizedExpression") return partsByOutcome(test.expression);
  if (test.type === "UnaryExpression" && test.operator === "!") {
    const { whenTrue, whenFalse } = partsByOutcome(test.argument);
    return { whenTrue: whenFalse, whenFalse: whenTrue };
  }
  if (test.type !== "LogicalExpression" || test.operator === "??") {
    const parts = distinctParts(partsReadBy(test));
    return { whenTrue: parts, whenFalse: parts };
  }

  // A true `a && b` has tested both operands. If it is false, either may have decided, so only shared parts are sure.
  // For `a || b` it is the other way round.
  const left = partsByOutcome(test.left);
  const right = partsByOutcome(test.right);
  if (test.operator === "&&") {
    return {
      whenTrue: distinctParts([...left.whenTrue, ...right.whenTrue]),
      whenFalse: commonParts(left.whenFalse, right.whenFalse),
    };
  }
  return {
    whenTrue: commonParts(left.whenTrue, right.whenTrue),
    whenFalse: distinctParts([...left.whenFalse, ...right.whenFalse]),
  };
}

/** Returns the parts that evaluating `node` always reads. A callee, as in `try.result.isErr()`, is not counted. */
function partsReadBy(node: Node, isCallee = false): PartPath[] {
  const path = isCallee ? undefined : partPathOf(node);
  // The empty path is `try.result` itself, which is no part.
  const parts = path ? [path] : [];
  if (isFunction(node) || node.type === "ClassExpression") return parts;
  forEachChild(node, (child, key) => {
    if (!mayBeSkipped(node, key)) parts.push(...partsReadBy(child, key === "callee"));
  });
  return parts;
}

/** Whether the child at `key` runs only sometimes, like the `b` of `a ?? b` or of `a ? b : c`. */
function mayBeSkipped(parent: Node, key: string): boolean {
  if (parent.type === "LogicalExpression") return key === "right";
  return parent.type === "ConditionalExpression" && key !== "test";
}

/** Returns `["a"]` for `try.result.a`, "" for `try.result` itself, and `undefined` for a node that is neither. */
function partPathOf(node: Node): PartPath | undefined {
  if (node.type === "TryResult") return "";
  if (node.type === "ParenthesizedExpression" || node.type === "TSNonNullExpression") {
    return partPathOf(node.expression);
  }
  if (node.type !== "MemberExpression" && node.type !== "OptionalMemberExpression") return undefined;

  const objectPath = partPathOf(node.object);
  const access = accessCodeOf(node.property, node.computed);
  if (objectPath === undefined || !access) return undefined;
  // Both `a?.b` and `a!.b` show that the type of `a` may include `undefined`.
  const mayBeMissing = node.optional || node.object.type === "TSNonNullExpression";
  const optionalPrefix = mayBeMissing && access.startsWith("[") ? "?." : "";
  return objectPath + optionalPrefix + access;
}

/**
 * Returns the code that reads a property: `["a"]`, `[0]`, `[Key.A]` or `.#a`. Returns `undefined` for a key like
 * `[f()]`. It uses brackets, since TypeScript refuses a dot after a value of type `never`.
 */
function accessCodeOf(property: Node, isComputed: boolean): string | undefined {
  if (property.type === "PrivateName") return `.#${property.id.name}`;
  if (property.type === "StringLiteral" || property.type === "NumericLiteral") {
    return `[${JSON.stringify(property.value)}]`;
  }
  const name = dottedName(property);
  if (!name) return undefined;
  return isComputed ? `[${name}]` : `["${name}"]`;
}

/** Returns the code of a name like `a` or `a.b.c`, and `undefined` for any other expression. */
function dottedName(node: Node): string | undefined {
  if (node.type === "Identifier") return node.name;
  if (node.type !== "MemberExpression" || node.computed) return undefined;
  const object = dottedName(node.object);
  const property = dottedName(node.property);
  return object && property ? `${object}.${property}` : undefined;
}
