// Classifies nodes as functions, loops, statements and so on. A `key` is the field of a parent that holds a child.
import type * as t from "@babel/types";
import { nodePredicate, type Node } from "../syntax/nodes.ts";

const FUNCTION_TYPES = new Set<string>([
  "ArrowFunctionExpression",
  "ClassMethod",
  "ClassPrivateMethod",
  "FunctionDeclaration",
  "FunctionExpression",
  "ObjectMethod",
]);

const CLASS_FIELD_TYPES = new Set<string>([
  "AccessorProperty",
  "ClassAccessorProperty",
  "ClassPrivateProperty",
  "ClassProperty",
  "PropertyDefinition",
]);

/** Whether the node is a function of any kind, including an arrow function or a method. */
export function isFunction(node: Node): boolean {
  return FUNCTION_TYPES.has(node.type);
}

/**
 * Whether the child at `key` runs later, and not where it is written. That is true of a function's parameters and body,
 * and of the initializer of an instance field.
 */
export function isDeferred(parent: Node, key: string): boolean {
  if (isFunction(parent)) return key === "body" || key === "params";
  return isFieldInitializer(parent, key) && !("static" in parent && parent.static);
}

/**
 * Whether a `break` in the child at `key` is cut off from the statements around `parent`. That is so in a function, a
 * class field, a static block, a namespace and an `async do`.
 */
export function isJumpBoundary(parent: Node, key: string): boolean {
  if (parent.type === "StaticBlock" || parent.type === "TSModuleBlock") return true;
  if (parent.type === "DoExpression") return parent.async;
  return isDeferred(parent, key) || isFieldInitializer(parent, key);
}

function isFieldInitializer(parent: Node, key: string): boolean {
  return key === "value" && CLASS_FIELD_TYPES.has(parent.type);
}

/** Whether the node is the program, or the body of a TypeScript namespace. */
export function isTopLevel({ type }: Node): boolean {
  return type === "Program" || type === "TSModuleBlock";
}

export const isLoop = nodePredicate(
  "DoWhileStatement",
  "ForInStatement",
  "ForOfStatement",
  "ForStatement",
  "WhileStatement",
);

/** Whether the node is a `for … of`, a `for await … of` or a `for … in`. */
export function isIteratingLoop(loop: Node): loop is t.ForXStatement {
  return loop.type === "ForOfStatement" || loop.type === "ForInStatement";
}

/** Returns the pattern or assignment target that receives each element: `[a, b]` in `for (const [a, b] of pairs)`. */
export function loopTargetOf(loop: t.ForXStatement): t.Node {
  return loop.left.type === "VariableDeclaration" ? loop.left.declarations[0]!.id : loop.left;
}

/** Returns the loop's test, or `undefined` if it has none that can fail, like `for (;;)` and `while (true)`. */
export function loopTestOf(loop: t.For | t.While): t.Expression | undefined {
  const test = "test" in loop ? loop.test : undefined;
  if (!test) return undefined;
  // Reading `value` covers both Babel's `BooleanLiteral` and ESTree's `Literal`.
  const isAlwaysTrue = "value" in test && test.value === true;
  return isAlwaysTrue ? undefined : test;
}

const JUMP_KEYWORDS: Partial<Record<Node["type"], string>> = {
  BreakStatement: "break",
  ContinueStatement: "continue",
  ReturnStatement: "return",
  ThrowStatement: "throw",
};

/** Returns "break", "continue", "return" or "throw" for such a statement, and `undefined` for any other. */
export function jumpKeyword(statement: Node | undefined): string | undefined {
  return statement ? JUMP_KEYWORDS[statement.type] : undefined;
}

/** Returns the `f();` of `a: b: f();`. */
export function withoutLabels(statement: Node): Node {
  return statement.type === "LabeledStatement" ? withoutLabels(statement.body) : statement;
}

/** Every node type of our parsers whose name ends in "Statement" or "Declaration". */
const STATEMENT_TYPES = new Set<string>([
  "BlockStatement",
  "BreakIfStatement",
  "BreakStatement",
  "ClassDeclaration",
  "ContinueHereStatement",
  "ContinueStatement",
  "DebuggerStatement",
  "DeclareExportAllDeclaration",
  "DeclareExportDeclaration",
  "DoWhileStatement",
  "EmptyStatement",
  "EnumDeclaration",
  "ExportAllDeclaration",
  "ExportDefaultDeclaration",
  "ExportNamedDeclaration",
  "ExpressionStatement",
  "ForInStatement",
  "ForOfStatement",
  "ForStatement",
  "FunctionDeclaration",
  "IfStatement",
  "ImportDeclaration",
  "InterfaceDeclaration",
  "LabeledStatement",
  "MarkedStatement",
  "RepeatStatement",
  "ReturnStatement",
  "StructDeclaration",
  "SwitchStatement",
  "ThrowStatement",
  "TryStatement",
  "TSCallSignatureDeclaration",
  "TSConstructSignatureDeclaration",
  "TSEnumDeclaration",
  "TSImportEqualsDeclaration",
  "TSInterfaceDeclaration",
  "TSModuleDeclaration",
  "TSNamespaceExportDeclaration",
  "TSTypeAliasDeclaration",
  "TSTypeParameterDeclaration",
  "TypeParameterDeclaration",
  "VariableDeclaration",
  "WhileStatement",
  "WithStatement",
]);

/** Whether the node is a statement or a declaration. A few declarations within types count too, such as `<T>`. */
export function isStatement(node: Node): boolean {
  return STATEMENT_TYPES.has(node.type);
}

export const isEsModuleDeclaration = nodePredicate(
  "ImportDeclaration",
  "ExportAllDeclaration",
  "ExportDefaultDeclaration",
  "ExportNamedDeclaration",
);

/** Whether the node is one of Flow's `declare` statements. */
export const isFlowDeclare = nodePredicate(
  "DeclareClass",
  "DeclareExportAllDeclaration",
  "DeclareExportDeclaration",
  "DeclareFunction",
  "DeclareInterface",
  "DeclareModule",
  "DeclareModuleExports",
  "DeclareOpaqueType",
  "DeclareTypeAlias",
  "DeclareVariable",
);

/** Whether the node is parentheses, an `as` or a `satisfies`, which do nothing at run time. */
export const isWrapper = nodePredicate("ParenthesizedExpression", "TSAsExpression", "TSSatisfiesExpression");

/** Returns the `a` of `(a as B)`. */
export function withoutWrappers(node: Node): Node {
  return isWrapper(node) ? withoutWrappers(node.expression) : node;
}

const hasStatementsAsBody = nodePredicate("BlockStatement", "Program", "StaticBlock", "TSModuleBlock");

/**
 * Returns the statements of a block, a program, a static block, a namespace's body or a `case`, or else `undefined`.
 */
export function statementListOf(node: Node): Node[] | undefined {
  if (node.type === "SwitchCase") return node.consequent;
  return hasStatementsAsBody(node) ? node.body : undefined;
}

/** Whether nothing happens when control passes the statement, as with `;`, `function f() {}` and `type A = B;`. */
export const isIdle = nodePredicate(
  "EmptyStatement",
  "FunctionDeclaration",
  "TSDeclareFunction",
  "TSInterfaceDeclaration",
  "TSTypeAliasDeclaration",
);

/** These operators never call a `valueOf` or a `toString` of their operands, as `+` and `==` may. */
const NON_CONVERTING_OPERATORS = new Set(["===", "!==", "!", "typeof", "void", "&&", "||", "??"]);

const runsNoCode = nodePredicate(
  "BooleanLiteral",
  "Identifier",
  "Literal",
  "NullLiteral",
  "NumericLiteral",
  "ParenthesizedExpression",
  "StringLiteral",
  "TryResult",
);

/**
 * Whether this one node of an expression, apart from its children, may call a function, a getter or a conversion.
 * `f()`, `a.b` and `a + b` may, and `a === b` does not.
 */
export function mayRunCode(node: Node): boolean {
  if ("operator" in node) return !NON_CONVERTING_OPERATORS.has(node.operator);
  return !runsNoCode(node);
}
