// Small builders. The user's expressions are put in after building, since the host's builders reject ESTree nodes.
import type * as t from "@babel/types";
import { fieldsOf, isChildKey, isNode, withoutParentheses, type Node } from "../syntax/nodes.ts";
import type { Host } from "./host.ts";

export type Location = t.SourceLocation | null | undefined;

/** The place of the keyword that starts `node`. Source maps and coverage lead a check there. */
export function keywordLocation({ loc }: Node, keyword: string): Location {
  if (!loc) return loc;
  const { line, column, index } = loc.start;
  return { ...loc, end: { line, column: column + keyword.length, index: index + keyword.length } };
}

export function placed<T extends t.Node>(node: T, loc: Location): T {
  node.loc = loc;
  return node;
}

function copyValue(value: unknown): unknown {
  return isNode(value) ? copyOf(value) : value;
}

/** A deep copy with the original's positions and without its comments. */
export function copyOf<T extends Node>(node: T): T {
  const copy: Record<string, unknown> = {};
  const fields = fieldsOf(node);
  for (const key of Object.keys(fields)) {
    const value = fields[key];
    if (typeof value !== "object" || key === "loc") copy[key] = value;
    else if (isChildKey(key)) copy[key] = Array.isArray(value) ? value.map(copyValue) : copyValue(value);
    else if (key === "extra") copy[key] = { ...node.extra };
    else if (!key.endsWith("Comments")) copy[key] = value;
  }
  return copy as T;
}

export function copyOfTest(test: t.Expression): t.Expression {
  return copyOf(withoutParentheses(test));
}

export function breakTo({ t }: Host, label: string | undefined, loc: Location): t.BreakStatement {
  return placed(t.breakStatement(label === undefined ? null : t.identifier(label)), loc);
}

export function labeled({ t }: Host, label: string, body: t.Statement, loc: Location): t.LabeledStatement {
  return placed(t.labeledStatement(t.identifier(label), body), loc);
}

export function ifThen(
  { t }: Host,
  test: t.Expression,
  consequent: t.Statement,
  alternate: t.Statement | null,
  loc: Location,
): t.IfStatement {
  return Object.assign(t.ifStatement(t.nullLiteral(), consequent, alternate), { test, loc });
}

export function negation({ t }: Host, argument: t.Expression): t.Expression {
  if (argument.type === "UnaryExpression" && argument.operator === "!") return argument.argument;
  return Object.assign(t.unaryExpression("!", t.nullLiteral()), { argument });
}

export function expressionStatement({ t }: Host, expression: t.Expression, loc: Location): t.ExpressionStatement {
  return Object.assign(t.expressionStatement(t.nullLiteral()), { expression, loc });
}
