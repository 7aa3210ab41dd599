// Tells what would change if statements were wrapped in a block, as the converter does, or if a block's braces were
// removed, as ejecting does. In this file, a `list` is the path of a node that holds statements, such as a block or the
// program.
import { nodePredicate, spanOf, type Node } from "../../syntax/nodes.ts";
import { isEsModuleDeclaration, isFlowDeclare, isFunction, statementListOf } from "../kinds.ts";
import { ancestryOf, ownerOf, type Path } from "../paths.ts";
import { declaredNames, namesDeclaredBy, opensScope } from "./declarations.ts";
import { namesMentionedIn, wordsIn } from "./mentions.ts";

const isTypeScriptImportOrExport = nodePredicate("TSExportAssignment", "TSImportEqualsDeclaration");
const isNamespaceStatement = nodePredicate("TSModuleDeclaration", "TSNamespaceExportDeclaration");

function isImportOrExport(node: Node): boolean {
  return isEsModuleDeclaration(node) || isTypeScriptImportOrExport(node);
}

/** Whether the node is a `using` or `await using` declaration, marked or not. */
export function isDisposal(node: Node): boolean {
  if (node.type === "MarkedStatement") return isDisposal(node.body);
  return node.type === "VariableDeclaration" && node.kind.endsWith("using");
}

/** Returns the statements that stand directly in a scope. All cases of a `switch` share one scope. */
function statementsOfScope(scope: Node): Node[] {
  if (scope.type === "SwitchStatement") return scope.cases.flatMap((switchCase) => switchCase.consequent);
  return statementListOf(scope) ?? [];
}

const firstDisposals = new WeakMap<Node, Node | undefined>();

/** Returns the first `using` declaration that stands directly in the scope, if there is one. */
export function firstDisposalIn(scope: Node): Node | undefined {
  if (!firstDisposals.has(scope)) firstDisposals.set(scope, statementsOfScope(scope).find(isDisposal));
  return firstDisposals.get(scope);
}

const NO_NAMES = new Set<string>();
const scopeNames = new WeakMap<Node, Set<string>>();

/**
 * Returns the variables and types that `node` declares for the statement or the body at `key`. For the block
 * `{ let a; type B = 1; }` these are `a` and `B`.
 */
export function namesOfScope(node: Node, key: string): ReadonlySet<string> {
  if (!opensScope(node, key)) return NO_NAMES;
  if (!scopeNames.has(node)) {
    const variables = declaredNames(node, key).map(({ name }) => name);
    scopeNames.set(node, new Set([...variables, ...statementsOfScope(node).flatMap(namesDeclaredBy)]));
  }
  return scopeNames.get(node)!;
}

/** Whether the statement is allowed in a block. `import`, `export`, `namespace` and `declare` are not. */
export function mayStandInBlock(statement: Node): boolean {
  if (isImportOrExport(statement) || isNamespaceStatement(statement) || isFlowDeclare(statement)) return false;
  const isTypeScriptDeclare = "declare" in statement && statement.declare;
  return !isTypeScriptDeclare;
}

/** Whether `eval`, `with` or another script may use the names that the list declares, in ways that we cannot see. */
export function mayHaveUnseenUses(list: Path, filename: string): boolean {
  const mentionedNames = namesMentionedIn(ownerOf(list).node);
  if (mentionedNames.has("eval")) return true;
  if (ancestryOf(list).some(({ node }) => node.type === "WithStatement")) return true;

  // Only a script shares its top-level names. An ES module or a CommonJS module keeps them to itself.
  if (list.node.type !== "Program") return false;
  const hasModuleExtension = /\.[cm][jt]s$/.test(filename);
  if (hasModuleExtension) return false;
  const isCommonJs = ["require", "module", "exports"].some((name) => mentionedNames.has(name));
  return !isCommonJs && !list.node.body.some(isImportOrExport);
}

const COMMONJS_PARAMETERS = new Set(["exports", "require", "module", "__filename", "__dirname"]);

/**
 * Whether declaring `names` in the list could redeclare a parameter of CommonJS's wrapper function, as a top-level
 * `const module` does. A file with `import` counts too, since tsc may compile it to CommonJS.
 */
export function clashesWithCommonJs(names: string[], list: Path, filename: string): boolean {
  const mayBeCommonJs = list.node.type === "Program" && !/\.m[jt]s$/.test(filename);
  return mayBeCommonJs && names.some((name) => COMMONJS_PARAMETERS.has(name));
}

/**
 * Whether the function declarations among the `moved` statements mean the same in a block as directly in `list`.
 * Such a function may share its variable with a parameter or a `var`, and in sloppy code it outlives its block. So its
 * name must not appear outside the moved statements, nor name a function that is declared deeper inside them.
 */
export function keepsHoisting(list: Path, moved: Node[]): boolean {
  // Sloppy code allows `label: function f() {}`.
  const declarations = moved.filter((node) => isFunction(node) || node.type === "LabeledStatement");
  const functionNames = new Set(declarations.flatMap(namesDeclaredBy));
  if (functionNames.size === 0) return true;

  const { start } = spanOf(moved[0]!);
  const { end } = spanOf(moved.at(-1)!);
  const words = wordsIn(ownerOf(list).node);
  const occurrences = [...functionNames].flatMap((name) => words.get(name)!);
  return occurrences.every(({ node, key, parent }) => {
    const namesFunction = key === "id" && parent!.node.type === "FunctionDeclaration";
    if (namesFunction && !moved.includes(parent!.node)) return false;
    return start <= spanOf(node).start && spanOf(node).end <= end;
  });
}
