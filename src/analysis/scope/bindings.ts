// What a name means at a place, and who assigns it.
import type { Identifier } from "@babel/types";
import { groupBy } from "../../collections.ts";
import { forEachChild, someNode, type Node } from "../../syntax/nodes.ts";
import { isDeferred, isEsModuleDeclaration, isLoop, isTopLevel, statementListOf } from "../kinds.ts";
import type { Path } from "../paths.ts";
import { boundNames, declaredNames, hoistedNames, opensScope } from "./declarations.ts";
import { freeReferences } from "./references.ts";

/** A variable that the file declares. Imports and globals have none. */
export interface Binding {
  declarations: Identifier[];
  /** The node that declares it, such as a block or a function. */
  scope: Path;
  /** The function in which the variable lives, as `functionOf` gives it. */
  declaringFunction: Node;
  /** Whether a `with` lies between the use and the declaration, so that the name may mean a property instead. */
  isBehindWith: boolean;
  /** The functions that assign it, apart from its initializer. */
  assigners(): ReadonlySet<Node>;
  /** It can be assigned unseen: by `eval`, through sloppy `arguments`, by another script, or as a property. */
  isExposed(): boolean;
  /** It keeps the first value that it gets. */
  isFixed(): boolean;
}

/** What is known of one scope. Each part is worked out once, for all names. */
interface ScopeTable {
  key: string;
  declarations: Map<string, Identifier[]>;
  assigners?: Map<string, Set<Node>>;
  exposed?: Set<string>;
  hoisted?: Set<Node>;
}

const scopeTables = new WeakMap<Node, ScopeTable>();

/** Whether `node` may declare names that its child at `key` sees. Unlike in `opensScope`, the top level counts. */
function isScopeFor(node: Node, key: string): boolean {
  return isTopLevel(node) || opensScope(node, key);
}

/** The function or instance field whose call runs the node, or else the program. */
export function functionOf(path: Path): Node {
  while (path.parent && !isDeferred(path.parent.node, path.key)) path = path.parent;
  return (path.parent ?? path).node;
}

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

/** Other scripts see a script's variables, and those of a namespace may be its properties. */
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
