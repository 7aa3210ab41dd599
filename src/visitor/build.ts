// Builds the few kinds of node that we generate, as plain objects that suit Babel 7, Babel 8 and ESTree. Each node gets
// a location. Below, the `if`, its `!` and its `break` are built here.
//
//   while (more()) {
//     continue>;
//   }
//
// becomes
//
//   while (more()) {
//     if (!more()) break;
//   }
import type * as t from "@babel/types";
import type { Node } from "../syntax/nodes.ts";
import type { TreeContext } from "./context.ts";
import { locationAtStart, setLocation, setRange, withoutIdentifierName, type NodeLocation } from "./locations.ts";

/**
 * Keeps generated code that is no part of the user's logic out of Istanbul's count. `__cov__` is the note that Istanbul
 * itself puts on a branch that it is told to ignore. An `istanbul ignore` comment would show in the output.
 */
export function skipInCoverage<T extends t.Node>(node: T): T {
  return Object.assign(node, { __cov__: { "skip-all": true } });
}

/** Undoes `skipInCoverage`. Istanbul skips a node for any value but `null`. */
export function countInCoverage(node: t.Node): void {
  Object.assign(node, { __cov__: { "skip-all": null } });
}

export function identifier(name: string, { start, end, loc, range }: NodeLocation): t.Identifier {
  return setRange({ type: "Identifier", start, end, loc, name }, range);
}

/** Turns `x` into `!x`, and `!x` into `x`. The result is only fit for a condition, since it may not be a boolean. */
export function negatedExpression(argument: t.Expression): t.Expression {
  if (argument.type === "UnaryExpression" && argument.operator === "!") return argument.argument;
  const location = withoutIdentifierName(argument);
  return setLocation({ type: "UnaryExpression", operator: "!", prefix: true, argument }, location);
}

export function assignmentExpression(left: t.LVal, right: t.Expression, location: NodeLocation): t.Expression {
  return setLocation({ type: "AssignmentExpression", operator: "=", left, right }, withoutIdentifierName(location));
}

export function sequenceExpression(expressions: t.Expression[], location: NodeLocation): t.Expression {
  return setLocation({ type: "SequenceExpression", expressions }, withoutIdentifierName(location));
}

export function blockStatement(context: TreeContext, body: t.Statement[], location: NodeLocation): t.BlockStatement {
  const block = context.isEstree ? { type: "BlockStatement", body } : { type: "BlockStatement", body, directives: [] };
  return setLocation(block as t.BlockStatement, location);
}

export function breakStatement(labelName: string | undefined, location: NodeLocation): t.BreakStatement {
  const { start, end, loc, range } = location;
  const label = labelName === undefined ? null : identifier(labelName, location);
  return setRange({ type: "BreakStatement", start, end, loc, label }, range);
}

export function variableDeclaration(
  kind: t.VariableDeclaration["kind"],
  id: t.VariableDeclarator["id"],
  init: t.Expression | null,
  location: NodeLocation,
): t.VariableDeclaration {
  const declarator = setLocation<t.VariableDeclarator>({ type: "VariableDeclarator", id, init }, location);
  return setLocation({ type: "VariableDeclaration", kind, declarations: [declarator] }, location);
}

export function emptyStatement(location: NodeLocation): t.EmptyStatement {
  return setLocation({ type: "EmptyStatement" }, location);
}

export function expressionStatement(expression: t.Expression, location: NodeLocation): t.ExpressionStatement {
  return setLocation({ type: "ExpressionStatement", expression }, location);
}

export function ifStatement(
  test: t.Expression,
  consequent: t.Statement,
  alternate: t.Statement | null,
  { start, end, loc, range }: NodeLocation,
): t.IfStatement {
  return setRange({ type: "IfStatement", start, end, loc, test, consequent, alternate }, range);
}

/** The statement gets the location of `original`, and its label an empty location at the start of `original`. */
export function labeledStatement(labelName: string, body: t.Statement, original: Node): t.LabeledStatement {
  const label = identifier(labelName, locationAtStart(original));
  return setLocation({ type: "LabeledStatement", label, body }, original);
}
