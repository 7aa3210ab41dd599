// Models, from the syntax alone, what TypeScript knows of a reference after a comparison or an assignment. After
// `if (a.kind === "x") return;` it knows the fact that `a.kind` is not `"x"`. Lists of facts are never mutated.
import type * as t from "@babel/types";
import { forEachChild, nodePredicate, someNode, type Node } from "../../syntax/nodes.ts";

/** Says that `reference` is, or is not, `value`. Both are code, as `normalizedCode` spells it. */
interface Fact {
  /** Such as `state.kind`. */
  reference: string;
  /** A literal such as `"done"`, a constant such as `Kind.Done`, or a class test such as `instanceof Error`. */
  value: string;
  /** True for "is", false for "is not". */
  is: boolean;
}

export type Facts = readonly Fact[];

/** A test such as `a.kind === "x"`, as the fact that holds when the test is true. */
interface Comparison extends Fact {
  referenceNode: Node;
}

const COMPARISON_OPERATORS = new Set(["==", "===", "!=", "!==", "instanceof"]);

/** TypeScript narrows `(x)`, `x!` and `x satisfies T` as it narrows `x`. */
const isNarrowedLikeOperand = nodePredicate("ParenthesizedExpression", "TSNonNullExpression", "TSSatisfiesExpression");
const assignsItsLeft = nodePredicate("AssignmentExpression", "ForInStatement", "ForOfStatement");
const isNarrowingLiteral = nodePredicate("StringLiteral", "NumericLiteral", "BooleanLiteral");
const isKeywordType = nodePredicate(
  "TSAnyKeyword",
  "TSBigIntKeyword",
  "TSBooleanKeyword",
  "TSIntrinsicKeyword",
  "TSNeverKeyword",
  "TSNullKeyword",
  "TSNumberKeyword",
  "TSObjectKeyword",
  "TSStringKeyword",
  "TSSymbolKeyword",
  "TSUndefinedKeyword",
  "TSUnknownKeyword",
  "TSVoidKeyword",
);

/** Whether TypeScript may narrow the expression: `x`, `this` or `x.a?.b`, but not `f().a`. Any `x[key]` counts. */
function isReference(node: Node): boolean {
  if (isNarrowedLikeOperand(node)) return isReference(node.expression);
  if (node.type === "MemberExpression" || node.type === "OptionalMemberExpression") return isReference(node.object);
  return node.type === "ThisExpression" || (node.type === "Identifier" && node.name !== "undefined");
}

function isNullish(node: Node): boolean {
  return node.type === "NullLiteral" || (node.type === "Identifier" && node.name === "undefined");
}

/** Whether the value of a fact is a string, a number, `true` or `false`. */
function isLiteralCode(value: string): boolean {
  return /^(["\d]|true$|false$)/.test(value);
}

/** Whether two values are sure to differ. Two constants with different names may still be equal. */
function areDifferentLiterals(first: string, second: string): boolean {
  return first !== second && isLiteralCode(first) && isLiteralCode(second);
}

/** Returns the same code for all spellings of a reference or a value: `a.b` for `(a)!?.b`, and `"x"` for `'x'`. */
function normalizedCode(source: string, node: Node): string {
  if (node.type === "StringLiteral") return JSON.stringify(node.value);
  // Remove whitespace, `!`, parentheses, and the `?` of `?.`.
  return source.slice(node.start!, node.end!).replace(/[\s!()]|\?(?=\.)/g, "");
}

/** Returns `undefined` unless the test compares a reference with a value other than `null` and `undefined`. */
function comparisonOf(source: string, test: Node): Comparison | undefined {
  if (test.type !== "BinaryExpression" || !COMPARISON_OPERATORS.has(test.operator)) return undefined;
  const isReferenceOnLeft = isReference(test.left);
  const isInstanceTest = test.operator === "instanceof";
  if (isInstanceTest && !isReferenceOnLeft) return undefined;

  const referenceNode = isReferenceOnLeft ? test.left : test.right;
  const valueNode = isReferenceOnLeft ? test.right : test.left;
  if (!isReference(referenceNode) || isNullish(valueNode)) return undefined;
  // `try.result` is a new value at each check, so comparing with it proves nothing for the next check.
  if (someNode(valueNode, ({ type }) => type === "TryResult")) return undefined;

  return {
    referenceNode,
    reference: normalizedCode(source, referenceNode),
    value: (isInstanceTest ? "instanceof " : "") + normalizedCode(source, valueNode),
    is: !test.operator.startsWith("!"),
  };
}

/** Whether `fact` proves that `reference` is not `value`. Both `x !== 1` and `x === 2` rule out that `x` is 1. */
function rulesOut(fact: Fact, reference: string, value: string): boolean {
  if (fact.reference !== reference) return false;
  return fact.is ? areDifferentLiterals(fact.value, value) : fact.value === value;
}

/**
 * Returns the facts that hold after `test` was truthy or falsy, as `outcome` says. If the test compares a reference
 * with a value that the facts rule out, `onSettled` is called with that reference.
 */
export function afterTest(
  source: string,
  facts: Facts,
  test: Node,
  outcome: boolean,
  onSettled?: (reference: Node) => void,
): Facts {
  if (test.type === "ParenthesizedExpression") return afterTest(source, facts, test.expression, outcome, onSettled);
  if (test.type === "UnaryExpression" && test.operator === "!") {
    return afterTest(source, facts, test.argument, !outcome, onSettled);
  }
  if (test.type === "LogicalExpression" && test.operator !== "??") {
    // The right operand runs after a truthy left one for `&&`, and after a falsy one for `||`.
    const leftOutcome = test.operator === "&&";
    const beforeRight = afterTest(source, facts, test.left, leftOutcome, onSettled);
    const afterRight = afterTest(source, beforeRight, test.right, outcome, onSettled);
    // A falsy `a && b` or a truthy `a || b` does not tell which operand decided, so it adds no fact.
    return outcome === leftOutcome ? afterRight : afterAssignments(source, facts, test);
  }

  const remaining = afterAssignments(source, facts, test);
  const comparison = comparisonOf(source, test);
  if (!comparison) return remaining;
  const { referenceNode, reference, value } = comparison;
  if (remaining.some((fact) => rulesOut(fact, reference, value))) {
    onSettled?.(referenceNode);
    return remaining;
  }
  return [...remaining, { reference, value, is: comparison.is === outcome }];
}

/**
 * Returns `facts` without those about anything that `node` assigns or declares. `isTarget` says that `node` is itself
 * being assigned, like the `[a, b]` of `[a, b] = f()`.
 */
export function afterAssignments(source: string, facts: Facts, node: Node, isTarget = false): Facts {
  if (facts.length === 0) return facts;
  if (isTarget && isReference(node)) {
    // The span of a declared name includes its type annotation, so an identifier is not sliced from the source.
    const target = node.type === "Identifier" ? node.name : normalizedCode(source, node);
    return facts.filter(({ reference }) => !isSameOrMemberOf(reference, target));
  }
  let remaining = facts;
  forEachChild(node, (child, key) => {
    remaining = afterAssignments(source, remaining, child, isChildAssigned(node, key, isTarget));
  });
  return remaining;
}

/** With `a` as the owner, this is true for `a`, `a.b` and `a[0]`, but not for `ab`. */
function isSameOrMemberOf(reference: string, owner: string): boolean {
  return reference.startsWith(owner) && !/[\w$]/.test(reference.charAt(owner.length));
}

function isChildAssigned(parent: Node, key: string, isParentAssigned: boolean): boolean {
  if (parent.type === "VariableDeclarator") return key === "id";
  if (assignsItsLeft(parent)) return key === "left";
  if (parent.type === "UpdateExpression") return true;
  // The pattern `{ key: target = right }` assigns neither its key nor its default value.
  return isParentAssigned && key !== "key" && key !== "right";
}

/** Returns the facts that hold after a statement without branches. `state = "open";` adds one. */
export function afterStatement(source: string, facts: Facts, statement: Node): Facts {
  const remaining = afterAssignments(source, facts, statement);
  if (statement.type === "VariableDeclaration") {
    const added = statement.declarations.flatMap((declarator) => factsFromDeclarator(source, declarator));
    return [...remaining, ...added];
  }

  if (statement.type !== "ExpressionStatement") return remaining;
  const { expression } = statement;
  if (expression.type !== "AssignmentExpression" || expression.operator !== "=") return remaining;
  if (!isReference(expression.left)) return remaining;
  return [...remaining, ...factsFromLiteral(source, normalizedCode(source, expression.left), expression.right)];
}

/**
 * `let state: State = "open"` gives a fact. With no annotation, or one like `string`, the type widens and gives none.
 */
function factsFromDeclarator(source: string, { id, init }: t.VariableDeclarator): Fact[] {
  if (id.type !== "Identifier" || id.typeAnnotation?.type !== "TSTypeAnnotation") return [];
  if (!init || isKeywordType(id.typeAnnotation.typeAnnotation)) return [];
  return factsFromLiteral(source, id.name, init);
}

/** Returns the fact that `reference` is `value`, or `[]` if the value is not a literal. */
function factsFromLiteral(source: string, reference: string, value: Node): Fact[] {
  return isNarrowingLiteral(value) ? [{ reference, value: normalizedCode(source, value), is: true }] : [];
}

/** Returns the facts that hold where two routes meet. `earlier` is `undefined` if `incoming` is the first to arrive. */
export function joinFacts(earlier: Facts | undefined, incoming: Facts): Facts {
  if (!earlier || earlier === incoming) return incoming;
  const fromEarlier = earlier.filter((fact) => followsFrom(fact, incoming));
  // An incoming `x !== 1` also survives an earlier `x === 2`. After an earlier `x !== 1`, it is listed already.
  const fromIncoming = incoming.filter((fact) => {
    if (fact.is || !followsFrom(fact, earlier)) return false;
    const earlierNegatives = earlier.filter(({ is }) => !is);
    return !followsFrom(fact, earlierNegatives);
  });
  return [...fromEarlier, ...fromIncoming];
}

/** Whether one of the `premises` proves a fact. */
function followsFrom({ reference, value, is }: Fact, premises: Facts): boolean {
  if (is) return premises.some((premise) => premise.is && premise.reference === reference && premise.value === value);
  return premises.some((premise) => rulesOut(premise, reference, value));
}
