// Resolves a name to its variable, and finds out who assigns that variable. Scopes are analyzed only on demand.
import type { Identifier } from "@babel/types";
import { groupBy } from "../../collections.ts";
import { forEachChild, someNode, type Node } from "../../syntax/nodes.ts";
import { isDeferred, isEsModuleDeclaration, isLoop, isTopLevel, statementListOf } from "../kinds.ts";
import type { Path } from "../paths.ts";
import { boundNames, declaredNames, hoistedNames, opensScope } from "./declarations.ts";
import { freeReferences } from "./references.ts";

/** A variable that the file declares. Imports and globals have no binding. */
export interface Binding {
  /** The identifiers that declare the variable. `var a; var a;` has two. */
  declarations: Identifier[];
  /** The node in whose scope the variable is, such as a block or a function. */
  scope: Path;
  /** The function in which the variable lives, as `functionOf` gives it. */
  declaringFunction: Node;
  /** Whether a `with` lies between the use and the declaration, so that the name may mean a property instead. */
  isBehindWith: boolean;
  /**
   * Returns the functions, as `functionOf` gives them, whose own code assigns the variable, as `a = 1` or `a++` does.
   * The initializer does not count.
   */
  assigners(): ReadonlySet<Node>;
  /**
   * Whether the variable may change without any visible assignment to its name, so that `assigners` proves nothing:
   * by `eval`, through sloppy `arguments`, by another script, or as a property of a namespace. An `export` from a
   * module does not expose a variable, since importers cannot assign it.
   */
  isExposed(): boolean;
  /**
   * Whether the variable is sure to keep its first value for good: it has no `assigners`, is not exposed, and is
   * neither a `var` nor a loop's variable. It may still be uninitialized, and the object that it holds may change.
   */
  isFixed(): boolean;
}

/** The cache for one scope. Each optional part is computed when first needed, for all names at once. */
interface ScopeTable {
  /** The field of the scope for which the table was made. A function's `params` do not see the `var`s of its `body`. */
  key: string;
  declarations: Map<string, Identifier[]>;
  assigners?: Map<string, Set<Node>>;
  exposed?: Set<string>;
  /** The identifiers that a `var` declares. */
  hoisted?: Set<Node>;
}

const scopeTables = new WeakMap<Node, ScopeTable>();

/** Whether `node` may declare names that its child at `key` sees. Unlike in `opensScope`, the top level counts. */
function isScopeFor(node: Node, key: string): boolean {
  return isTopLevel(node) || opensScope(node, key);
}

/**
 * Returns the innermost function or instance field whose code includes the node, or else the program. This tells when
 * the node runs. So unlike `ownerOf`, it passes over a static block or a namespace, which runs where it is written.
 */
export function functionOf(path: Path): Node {
  while (path.parent && !isDeferred(path.parent.node, path.key)) path = path.parent;
  return (path.parent ?? path).node;
}

/** Returns the variable that `name` means at the node `at`, or `undefined` for an import or a global. */
export function bindingOf(name: string, at: Path): Binding | undefined {
  let isBehindWith = false;
  for (let child = at; child.parent; child = child.parent) {
    const scope = child.parent.node;
    isBehindWith ||= scope.type === "WithStatement";
    if (!isScopeFor(scope, child.key)) continue;
    const table = scopeTableOf(scope, child.key);
    if (table.declarations.has(name)) return createBinding(name, child, table, isBehindWith);
  }
  return undefined;
}

/** `child` is the child of the declaring scope through which the search came, and `table` belongs to that scope. */
function createBinding(name: string, child: Path, table: ScopeTable, isBehindWith: boolean): Binding {
  const scope = child.parent!;
  const declarations = table.declarations.get(name)!;
  const declaringFunction = functionOf(child);

  function assigners(): Set<Node> {
    table.assigners ??= assignersIn(scope.node, table, declaringFunction);
    return table.assigners.get(name)!;
  }

  function isExposed(): boolean {
    table.exposed ??= exposedNamesIn(scope.node, table);
    return table.exposed.has(name);
  }

  function isFixed(): boolean {
    if (isBehindWith || declarations.length > 1) return false;
    // `continue>` assigns the variable of its loop, even a `const`.
    if (isLoop(scope.node)) return false;
    // The initializer of a `var` may run twice.
    table.hoisted ??= hoistedIn(scope.node);
    if (table.hoisted.has(declarations[0]!)) return false;
    return assigners().size === 0 && !isExposed();
  }

  return { declarations, scope, declaringFunction, isBehindWith, assigners, isExposed, isFixed };
}

/**
 * Whether any call of `bindingOf` has come as far out as this scope, so that its answer depended on the scope. If that
 * holds for the program, the editor cannot lower the top-level statements one by one.
 */
export function wasSearched(scope: Node): boolean {
  return scopeTables.has(scope);
}

/** Returns the table of `scope` as its child at `key` sees it. Only the table for the latest key is cached. */
function scopeTableOf(scope: Node, key: string): ScopeTable {
  const cached = scopeTables.get(scope);
  if (cached?.key === key) return cached;
  const table = { key, declarations: groupBy(declaredNames(scope, key), ({ name }) => name) };
  scopeTables.set(scope, table);
  return table;
}

/** Maps each name that the scope declares to the functions that assign it. */
function assignersIn(scope: Node, { declarations }: ScopeTable, declaringFunction: Node): Map<string, Set<Node>> {
  const assigners = new Map([...declarations.keys()].map((name) => [name, new Set<Node>()]));
  const declaringIds = new Set<Node>([...declarations.values()].flat());
  forEachChild(scope, (child, key) => {
    if (!isScopeFor(scope, key)) return;
    for (const { name, node, isAssigned, capturedBy } of freeReferences(child)) {
      if (isAssigned && !declaringIds.has(node)) assigners.get(name)?.add(capturedBy ?? declaringFunction);
    }
  });
  return assigners;
}

/** Returns the identifiers that a `var` declares in the scope, outside nested functions. */
function hoistedIn(scope: Node): Set<Node> {
  const hoisted: Identifier[] = [];
  forEachChild(scope, (child) => hoistedNames(child, hoisted));
  return new Set(hoisted);
}

/** Returns the names of the scope that can be assigned unseen. See `Binding.isExposed`. */
function exposedNamesIn(scope: Node, { declarations }: ScopeTable): Set<string> {
  const hasWord = (word: string): boolean => someNode(scope, (node) => "name" in node && node.name === word);
  if (hasWord("eval")) return new Set(declarations.keys());
  const parameters = "params" in scope && hasWord("arguments") ? scope.params.flatMap(boundNames) : [];
  return new Set([...parameters, ...sharedVariables(scope)].map(({ name }) => name));
}

/**
 * Returns the `let` and `var` variables of a script, which other scripts can assign, or of a namespace, which may be
 * its properties. Returns `[]` for an ES module and for any other scope.
 */
function sharedVariables(scope: Node): Identifier[] {
  if (!isTopLevel(scope)) return [];
  const statements = statementListOf(scope)!;
  if (scope.type === "Program" && statements.some(isEsModuleDeclaration)) return [];
  return statements.flatMap((statement) => {
    const declaration = statement.type === "ExportNamedDeclaration" ? statement.declaration : statement;
    const isLet = declaration?.type === "VariableDeclaration" && declaration.kind === "let";
    return isLet ? boundNames(declaration) : hoistedNames(statement);
  });
}

/**
 * Whether the variable may change while `currentFunction` calls something or awaits. That is so if another function
 * assigns it. It is also so if `currentFunction` assigns a variable from outside, since its other calls share that.
 * Only visible assignments count: for the rest, ask `Binding.isExposed`.
 */
export function isAssignedElsewhere(binding: Binding, currentFunction: Node): boolean {
  const assigners = binding.assigners();
  const isAssignedLocally = binding.declaringFunction === currentFunction && assigners.has(currentFunction);
  return assigners.size > (isAssignedLocally ? 1 : 0);
}
