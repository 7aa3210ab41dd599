// What a condition asks of `try.result`.
import { forEachChild, someNode, spanOf, type Node, type Span } from "../syntax/nodes.ts";
import type { BreakIfForm } from "./forms.ts";
import { isFunction } from "./kinds.ts";

const JOINS = /^(Logical|Conditional|Sequence|Parenthesized)Expression$/;
const SAME_REFERENCE = /^(Parenthesized|TSNonNull)Expression$/;

/** The parts of the condition, between its logical operators, that do not look at `try.result`. */
export function otherOperands({ node: { test }, results }: BreakIfForm): Span[] {
  const operands: Span[] = [];
  const visit = (node: Node): void => {
    if (!someNode(node, (part) => results.has(part))) operands.push(spanOf(node));
    else if (JOINS.test(node.type) || (node.type === "UnaryExpression" && node.operator === "!"))
      forEachChild(node, visit);
  };
  visit(test);
  return operands;
}

/** The way from `try.result` to one of its parts, such as `["error"]?.["code"]`. */
type PartPath = string;

export const withoutOptional = (path: PartPath): PartPath => path.replaceAll("?.[", "[");

/** The parts that the test asks about on every way to this outcome. TypeScript narrows no others. Each follows its owner. */
export function testedParts(test: Node, outcome: boolean): PartPath[] {
  const parts = partsOnEveryWay(test)[outcome ? "toTrue" : "toFalse"];
  return parts.sort((a, b) => withoutOptional(a).length - withoutOptional(b).length);
}

/** Whether a condition that passes has read a property that no literal has. */
export function takesOnlyObjects(test: Node): boolean {
  return testedParts(test, false).some((path) => /^(\?\.)?\["(?!length")\D/.test(path));
}

/** Of two spellings the longer stays, which has the `?.`. */
function distinct(paths: PartPath[]): PartPath[] {
  return [...new Map(paths.sort((a, b) => a.length - b.length).map((path) => [withoutOptional(path), path])).values()];
}

function common(one: PartPath[], other: PartPath[]): PartPath[] {
  const sets = [one, other].map((paths) => new Set(paths.map(withoutOptional)));
  return distinct([...one, ...other].filter((path) => sets.every((set) => set.has(withoutOptional(path)))));
}

function partsOnEveryWay(test: Node): Record<"toTrue" | "toFalse", PartPath[]> {
  if (test.type === "ParenthesizedExpression") return partsOnEveryWay(test.expression);
  if (test.type === "UnaryExpression" && test.operator === "!") {
    const { toTrue, toFalse } = partsOnEveryWay(test.argument);
    return { toTrue: toFalse, toFalse: toTrue };
  }
  if (test.type !== "LogicalExpression" || test.operator === "??") {
    const read = distinct(partsReadBy(test));
    return { toTrue: read, toFalse: read };
  }
  const [left, right] = [partsOnEveryWay(test.left), partsOnEveryWay(test.right)];
  return test.operator === "&&"
    ? {
        toTrue: distinct([...left.toTrue, ...right.toTrue]),
        toFalse: common(left.toFalse, right.toFalse),
      }
    : {
        toTrue: common(left.toTrue, right.toTrue),
        toFalse: distinct([...left.toFalse, ...right.toFalse]),
      };
}

function partsReadBy(node: Node, isCalled = false): PartPath[] {
  const own = isCalled ? undefined : pathOf(node);
  const found = own ? [own] : [];
  const mayBeSkipped = (key: string): boolean =>
    node.type === "LogicalExpression" ? key === "right" : node.type === "ConditionalExpression" && key !== "test";
  if (isFunction(node) || node.type === "ClassExpression") return found;
  forEachChild(node, (child, key) => {
    if (!mayBeSkipped(key)) found.push(...partsReadBy(child, key === "callee"));
  });
  return found;
}

function pathOf(node: Node): PartPath | undefined {
  if (node.type === "TryResult") return "";
  if (SAME_REFERENCE.test(node.type)) return pathOf((node as { expression: Node }).expression);
  if (node.type !== "MemberExpression" && node.type !== "OptionalMemberExpression") return undefined;
  const [owner, key] = [pathOf(node.object), keyOf(node.property, node.computed)];
  if (owner === undefined || !key) return undefined;
  const mayBeMissing = node.optional || node.object.type === "TSNonNullExpression";
  return owner + (mayBeMissing && key.startsWith("[") ? "?." : "") + key;
}

/** In brackets, since TypeScript refuses a dot after a value that cannot occur. */
function keyOf(property: Node, isComputed: boolean): string | undefined {
  if (property.type === "PrivateName") return `.#${property.id.name}`;
  if (property.type === "StringLiteral" || property.type === "NumericLiteral")
    return `[${JSON.stringify(property.value)}]`;
  const name = dottedName(property);
  return name && (isComputed ? `[${name}]` : `["${name}"]`);
}

function dottedName(node: Node): string | undefined {
  if (node.type === "Identifier") return node.name;
  const names =
    node.type === "MemberExpression" && !node.computed ? [node.object, node.property].map(dottedName) : [undefined];
  return names.every(Boolean) ? names.join(".") : undefined;
}
