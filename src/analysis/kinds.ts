// What kind of function, loop or statement a node is.
import type * as t from "@babel/types";
import type { Node } from "../syntax/nodes.ts";

const FUNCTIONS = new Set<string>([
  "ArrowFunctionExpression",
  "ClassMethod",
  "ClassPrivateMethod",
  "FunctionDeclaration",
  "FunctionExpression",
  "ObjectMethod",
]);

const CLASS_FIELDS = new Set<string>([
  "AccessorProperty",
  "ClassAccessorProperty",
  "ClassPrivateProperty",
  "ClassProperty",
  "PropertyDefinition",
]);

export function isFunction(node: Node): boolean {
  return FUNCTIONS.has(node.type);
}

/** Whether the child at `key` runs when it is called, not where it is written. */
export function isDeferred(parent: Node, key: string): boolean {
  if (isFunction(parent)) return key === "body" || key === "params";
  return key === "value" && CLASS_FIELDS.has(parent.type) && !("static" in parent && parent.static);
}

/** Whether a `break` in the child at `key` is cut off from the statements around `parent`. */
export function isJumpBoundary(parent: Node, key: string): boolean {
  if (parent.type === "StaticBlock" || parent.type === "TSModuleBlock") return true;
  if (parent.type === "DoExpression") return parent.async;
  return isDeferred(parent, key) || (key === "value" && CLASS_FIELDS.has(parent.type));
}

export function isTopLevel({ type }: Node): boolean {
  return type === "Program" || type === "TSModuleBlock";
}

export function isLoop(node: Node): node is t.Loop {
  return /^(For(In|Of)?|While|DoWhile)Statement$/.test(node.type);
}

export function isIteratingLoop(loop: Node): loop is t.ForXStatement {
  return loop.type === "ForOfStatement" || loop.type === "ForInStatement";
}

/** The pattern or assignment target that receives each element. */
export function targetOf(loop: t.ForXStatement): t.Node {
  return loop.left.type === "VariableDeclaration" ? loop.left.declarations[0]!.id : loop.left;
}

/** The test that `continue>` evaluates, unless it cannot fail. */
export function testOf(loop: t.For | t.While): t.Expression | undefined {
  const test = "test" in loop ? loop.test : undefined;
  return test && !("value" in test && test.value === true) ? test : undefined;
}

const JUMP_KEYWORDS: Partial<Record<Node["type"], string>> = {
  BreakStatement: "break",
  ContinueStatement: "continue",
  ReturnStatement: "return",
  ThrowStatement: "throw",
};

export function jumpKeyword(statement: Node | undefined): string | undefined {
  return statement && JUMP_KEYWORDS[statement.type];
}

export function withoutLabels(statement: Node): Node {
  return statement.type === "LabeledStatement" ? withoutLabels(statement.body) : statement;
}

export function isStatement({ type }: Node): boolean {
  return type.endsWith("Statement") || type.endsWith("Declaration");
}

/** The expression within parentheses, `as` and `satisfies`, which do nothing at run time. */
export function withoutWrappers(node: Node): Node {
  const isWrapper =
    node.type === "ParenthesizedExpression" || node.type === "TSAsExpression" || node.type === "TSSatisfiesExpression";
  return isWrapper ? withoutWrappers(node.expression) : node;
}

/** The statements of a node that is a statement list. */
export function listOf(node: Node): Node[] | undefined {
  if (node.type === "SwitchCase") return node.consequent;
  return /^(BlockStatement|Program|StaticBlock|TSModuleBlock)$/.test(node.type)
    ? (node as { body: Node[] }).body
    : undefined;
}

/** Whether nothing happens when control passes the statement. */
export const isIdle = ({ type }: Node): boolean =>
  /^(EmptyStatement|FunctionDeclaration|TSDeclareFunction|TS(Interface|TypeAlias)Declaration)$/.test(type);

/** Whether this node of an expression, apart from its children, may call a function, a getter or a conversion. */
export function mayRunCode(node: Node): boolean {
  if ("operator" in node) return !/^([!=]==|!|typeof|void|&&|\|\||\?\?)$/.test(node.operator);
  return !/^(Identifier|TryResult|ParenthesizedExpression|(Null|Boolean|Numeric|String)?Literal)$/.test(node.type);
}
