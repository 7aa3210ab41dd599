// Builders for the few nodes that we generate. They are the same in Babel 7, Babel 8 and ESTree, and each has a place.
import type * as t from "@babel/types";
import { fieldsOf, isChildKey, isNode, withoutParentheses, type Node } from "../syntax/nodes.ts";
import type { TreeContext } from "./context.ts";

export type Place = Pick<Node, "start" | "end" | "loc" | "range">;

export function placeUpTo({ start, loc, range }: Place, last: Place): Place {
  return {
    start,
    end: last.start,
    loc: loc && { ...loc, end: last.loc!.start },
    range: range && [start!, last.start!],
  };
}

export function endOf({ end, loc, range }: Place): Place {
  return { start: end, end, loc: loc && { ...loc, start: loc.end }, range: range && [end!, end!] };
}

/** The place of the keyword that starts `node`. Source maps and coverage lead a check there. */
export function keywordPlace({ start, loc, range }: Node, { length }: string): Place {
  const end = start! + length;
  // Babel 8 can parse without locations.
  const location = loc && {
    start: loc.start,
    end: { line: loc.start.line, column: loc.start.column + length, index: loc.start.index + length },
    filename: loc.filename,
    identifierName: loc.identifierName,
  };
  return { start, end, loc: location, range: range && [start!, end] };
}

export function placed<T extends t.Node>(node: T, { start, end, loc, range }: Place): T {
  node.start = start;
  node.end = end;
  node.loc = loc;
  return withRange(node, range);
}

/** The nodes of each check name their place in the literal. V8 then stores it in the node, and Babel reads it faster. */
function withRange<T extends Node>(node: T, range: Place["range"]): T {
  if (range) node.range = range;
  return node;
}

/**
 * Keeps code that is no part of the user's logic out of Istanbul's count. This is Istanbul's own note for a branch
 * that it is told to ignore: a comment would show in the output.
 */
export function uncounted<T extends t.Node>(node: T, skips = true): T {
  return Object.assign(node, { __cov__: { "skip-all": skips || null } });
}

/** A deep copy with the original's positions and without its comments. `replace` may give another node for a part. */
export function copyOf<T extends Node>(node: T, replace?: (part: Node) => Node | undefined): T {
  const replacement = replace?.(node);
  if (replacement) return replacement as T;
  const { type, start, end, loc, range, extra } = node;
  // Not a spread of the node: V8 would give each copy a shape of its own, which slows all of Babel down.
  const copy: Record<string, unknown> = { type, start, end, loc };
  const fields = fieldsOf(node);
  for (const key of Object.keys(fields)) {
    if (!isChildKey(key)) continue;
    const value = fields[key];
    if (Array.isArray(value)) copy[key] = value.map((item: unknown) => (isNode(item) ? copyOf(item, replace) : item));
    else copy[key] = isNode(value) ? copyOf(value, replace) : value;
  }
  if (extra) copy.extra = { ...extra };
  return withRange(copy as T, range);
}

export function copyOfTest(test: t.Expression): t.Expression {
  return copyOf(withoutParentheses(test));
}

export function identifier(name: string, { start, end, loc, range }: Place): t.Identifier {
  return withRange({ type: "Identifier", start, end, loc, name }, range);
}

export function negation(argument: t.Expression): t.Expression {
  if (argument.type === "UnaryExpression" && argument.operator === "!") return argument.argument;
  return placed({ type: "UnaryExpression", operator: "!", prefix: true, argument }, withoutName(argument));
}

export function assignment(left: t.LVal, right: t.Expression, at: Place): t.Expression {
  return placed({ type: "AssignmentExpression", operator: "=", left, right }, withoutName(at));
}

export function sequence(expressions: t.Expression[], at: Place): t.Expression {
  return placed({ type: "SequenceExpression", expressions }, withoutName(at));
}

/** A source map would take an identifier's name along with its place. */
function withoutName({ start, end, loc, range }: Place): Place {
  return { start, end, loc: loc && { ...loc, identifierName: undefined }, range };
}

export function block({ isEstree }: TreeContext, body: t.Statement[], at: Place): t.BlockStatement {
  return placed({ type: "BlockStatement", body, ...(!isEstree && { directives: [] }) } as t.BlockStatement, at);
}

export function breakTo(label: string | undefined, at: Place): t.BreakStatement {
  const { start, end, loc, range } = at;
  return withRange(
    { type: "BreakStatement", start, end, loc, label: label === undefined ? null : identifier(label, at) },
    range,
  );
}

export function declaration(
  kind: t.VariableDeclaration["kind"],
  id: t.VariableDeclarator["id"],
  init: t.Expression | null,
  at: Place,
): t.VariableDeclaration {
  const declarator = placed<t.VariableDeclarator>({ type: "VariableDeclarator", id, init }, at);
  return placed({ type: "VariableDeclaration", kind, declarations: [declarator] }, at);
}

export function emptyStatement(at: Place): t.EmptyStatement {
  return placed({ type: "EmptyStatement" }, at);
}

export function expressionStatement(expression: t.Expression, at: Place): t.ExpressionStatement {
  return placed({ type: "ExpressionStatement", expression }, at);
}

export function ifThen(
  test: t.Expression,
  consequent: t.Statement,
  alternate: t.Statement | null,
  { start, end, loc, range }: Place,
): t.IfStatement {
  return withRange({ type: "IfStatement", start, end, loc, test, consequent, alternate }, range);
}

export function labeled(label: string, body: t.Statement, at: Node): t.LabeledStatement {
  return placed({ type: "LabeledStatement", label: identifier(label, keywordPlace(at, "")), body }, at);
}
