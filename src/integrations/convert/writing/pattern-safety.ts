// A block destructures a step's value after the check, and not at all if that fails. The guard in
// `const { data, error } = load(); if (error) …` came after the destructuring. No round trip can prove that change of
// order, so this file rules out, by the syntax, that any code notices it. Whether the value itself could notice, by a
// getter or an iterator, is for plain-data.ts to say.
import {
  freeReferences,
  namesDeclaredBy,
  nodePredicate,
  someNode,
  statementListOf,
  type Node,
  type SourceText,
} from "../../../text/tree.ts";
import type { Guard } from "../finding/guards.ts";
import { statementsMentioning } from "./uses.ts";

const hasQuietType = nodePredicate(
  "ArrayExpression",
  "BinaryExpression",
  "BooleanLiteral",
  "ConditionalExpression",
  "Identifier",
  "LogicalExpression",
  "MemberExpression",
  "NullLiteral",
  "NumericLiteral",
  "ObjectExpression",
  "ObjectProperty",
  "OptionalMemberExpression",
  "ParenthesizedExpression",
  "PrivateName",
  "StringLiteral",
  "TemplateElement",
  "TemplateLiteral",
  "ThisExpression",
  "TSNonNullExpression",
  "UnaryExpression",
);

/** Whether the node, apart from its children, calls and changes nothing. In doubt, the answer is false. */
function isQuiet(node: Node): boolean {
  return hasQuietType(node) && !(node.type === "UnaryExpression" && node.operator === "delete");
}

/** These evaluate each child at most once and in order, and only then do their own work. */
const actsAfterItsChildren = nodePredicate(
  "AwaitExpression",
  "BlockStatement",
  "CallExpression",
  "ExpressionStatement",
  "NewExpression",
  "OptionalCallExpression",
  "ReturnStatement",
  "ThrowStatement",
  "TSAsExpression",
);

/**
 * Whether other code may run before the exit reads a part of the pattern, as `reset()` does in `reset(); log(error)`.
 * The pattern has read `error` before that call, but `try.result.error` would be read after it, and may have changed.
 */
export function exitReadsPartLate({ substitutions, pattern, path }: Guard): boolean {
  if (!pattern) return false;
  const lastUseStart = Math.max(...[...substitutions.keys()].map((use) => use.start!));
  return someNode(path.node.consequent, (node) => {
    if (node.start! > lastUseStart || isQuiet(node)) return false;
    const containsLastUse = node.end! > lastUseStart;
    return !containsLastUse || !actsAfterItsChildren(node);
  });
}

/** Whether any code could notice if the guard's pattern were destructured after its test. */
export function needsItsPatternFirst(source: SourceText, filename: string, guard: Guard): boolean {
  const { pattern, path } = guard;
  if (!pattern) return false;
  if (pattern.kind === "var" || someNode(pattern.declarations[0]!.id, hasActiveDefault)) return true;
  // A call in the test could change the value before the pattern reads it.
  if (someNode(path.node.test, (node) => !isQuiet(node))) return true;
  return namesDeclaredBy(pattern).some((name) => mayBeReadAfterExit(source, filename, guard, name));
}

/** Whether the node is a default value that may throw or have an effect. That of `{ rows = [] }` cannot. */
function hasActiveDefault(node: Node): boolean {
  const isActive = (part: Node): boolean => part.type === "Identifier" || !isQuiet(part);
  return node.type === "AssignmentPattern" && someNode(node.right, isActive);
}

/**
 * Whether a variable of the pattern may be read although the guard has taken its exit: by the exit itself, or by a
 * function that exists by then. After a failed check, that variable would be uninitialized.
 */
function mayBeReadAfterExit(source: SourceText, filename: string, guard: Guard, name: string): boolean {
  const { pattern, path, substitutions } = guard;
  const { init } = pattern!.declarations[0]!;
  const uses = [...freeReferences(init!), ...freeReferences(path.node)];
  if (uses.some((use) => use.name === name && !substitutions.has(use.node))) return true;

  const mentions = statementsMentioning(source, filename, path.parent!, name);
  const statements = statementListOf(path.parent!.node)!;
  const stepIndex = guard.index - 1;
  return !mentions || mentions.some((index) => index < stepIndex || isHoisted(statements[index]!));
}

/** Sloppy code allows `label: function f() {}`. */
function isHoisted(statement: Node): boolean {
  if (statement.type === "LabeledStatement") return isHoisted(statement.body);
  return statement.type === "FunctionDeclaration";
}
