// Lists the names that patterns, statements and scopes declare.
import type { Identifier } from "@babel/types";
import { forEachChild, type Node } from "../../syntax/nodes.ts";
import { isFunction, isJumpBoundary } from "../kinds.ts";

/** Returns the identifiers that a pattern or a variable declaration binds: `b` and `c` for `{ a: b = 1, ...c }`. */
export function boundNames(pattern: Node | null | undefined): Identifier[] {
  switch (pattern?.type) {
    case "Identifier":
      return [pattern];
    case "ArrayPattern":
      return pattern.elements.flatMap(boundNames);
    case "ObjectPattern":
      return pattern.properties.flatMap((property) => boundNames("value" in property ? property.value : property));
    case "AssignmentPattern":
      return boundNames(pattern.left);
    case "RestElement":
      return boundNames(pattern.argument);
    case "TSParameterProperty":
      return boundNames(pattern.parameter);
    case "VariableDeclaration":
      return pattern.declarations.flatMap(({ id }) => boundNames(id));
    default:
      return [];
  }
}

/** Returns the variables that a statement declares for the block around it: those of `let` or `class`, but no `var`. */
function blockScopedNames(statement: Node | null | undefined): Identifier[] {
  switch (statement?.type) {
    case "VariableDeclaration":
      return statement.kind === "var" ? [] : boundNames(statement);
    case "ClassDeclaration":
    case "EnumDeclaration":
    case "FunctionDeclaration":
    case "TSDeclareFunction":
    case "TSEnumDeclaration":
    case "TSModuleDeclaration":
      return boundNames(statement.id);
    case "ExportDefaultDeclaration":
    case "ExportNamedDeclaration":
      return blockScopedNames(statement.declaration);
    case "LabeledStatement":
    case "MarkedStatement":
      return blockScopedNames(statement.body);
    default:
      return [];
  }
}

function blockScopedNamesIn(statements: Node[]): Identifier[] {
  // This runs for every block with a check, and `flatMap` is slow.
  const names: Identifier[] = [];
  for (const statement of statements) {
    for (const name of blockScopedNames(statement)) names.push(name);
  }
  return names;
}

/** Returns the variables and types that a statement declares for the block around it. A `var` is not among them. */
export function namesDeclaredBy(statement: Node): string[] {
  if (statement.type === "LabeledStatement" || statement.type === "MarkedStatement") {
    return namesDeclaredBy(statement.body);
  }
  // Types are found by their `id`, as in `type A = …` and `interface A {}`. One behind an `export` is not found.
  const ids = "id" in statement ? boundNames(statement.id) : blockScopedNames(statement);
  return ids.map(({ name }) => name);
}

/** Appends the identifiers that a `var` declares in `node`, outside nested functions, to `names`. Returns `names`. */
export function hoistedNames(node: Node, names: Identifier[] = []): Identifier[] {
  if (node.type === "VariableDeclaration" && node.kind === "var") names.push(...boundNames(node));
  forEachChild(node, (child, key) => {
    if (!isJumpBoundary(node, key)) hoistedNames(child, names);
  });
  return names;
}

/**
 * Whether `node` may declare names that its child at `key` sees. A `switch` does for its `cases`, but not for its
 * `discriminant`. The top level of a program or a namespace does not count.
 */
export function opensScope(node: Node, key: string): boolean {
  switch (node.type) {
    case "BlockStatement":
    case "CatchClause":
    case "ClassExpression":
    case "ForInStatement":
    case "ForOfStatement":
    case "ForStatement":
    case "StaticBlock":
      return true;
    case "SwitchStatement":
      return key === "cases";
    default:
      return isFunction(node) && key !== "key" && key !== "decorators";
  }
}

/**
 * Returns the variables that `node` declares for its child at `key`, without imports.
 * Call this only if `opensScope(node, key)` or `isTopLevel(node)` holds.
 */
export function declaredNames(node: Node, key: string): Identifier[] {
  switch (node.type) {
    case "BlockStatement":
      return blockScopedNamesIn(node.body);
    case "Program":
    case "StaticBlock":
    case "TSModuleBlock":
      return node.body.flatMap((statement) => [...blockScopedNames(statement), ...hoistedNames(statement)]);
    case "SwitchStatement":
      return node.cases.flatMap(({ consequent }) => blockScopedNamesIn(consequent));
    case "CatchClause":
      return boundNames(node.param);
    case "ClassExpression":
      return boundNames(node.id);
    case "ForStatement":
      return blockScopedNames(node.init);
    case "ForInStatement":
    case "ForOfStatement":
      return blockScopedNames(node.left);
    default: {
      // All other scopes are functions.
      const { id, params, body } = node as Node & { id?: Node | null; params: Node[]; body: Node };
      // The name of a function declaration belongs to the scope around it.
      const functionName = node.type === "FunctionExpression" ? boundNames(id) : [];
      // The default value of a parameter does not see the `var`s of the body.
      const hoisted = key === "body" ? hoistedNames(body) : [];
      return [...functionName, ...params.flatMap(boundNames), ...hoisted];
    }
  }
}
