// What changes when statements of a list get a block of their own, or lose it.
import { spanOf, type Node } from "../../syntax/nodes.ts";
import { isFunction, listOf } from "../kinds.ts";
import { ancestryOf, ownerOf, type Path } from "../paths.ts";
import { declaredNames, namesDeclaredBy, opensScope } from "./declarations.ts";
import { namesMentionedIn, wordsIn } from "./mentions.ts";

const TOP_LEVEL_ONLY = /^(Import|Export|Declare|TS(Import|Export|Module|NamespaceExport))/;
const MODULE_SYNTAX = /^(TS)?(Import|Export)/;

export const isDisposal = (node: Node): boolean =>
  node.type === "MarkedStatement"
    ? isDisposal(node.body)
    : node.type === "VariableDeclaration" && node.kind.endsWith("using");

/** The statements whose declarations last as long as the node. */
function statementsOfScope(node: Node): Node[] {
  return node.type === "SwitchStatement" ? node.cases.flatMap((one) => one.consequent) : (listOf(node) ?? []);
}

const disposals = new WeakMap<Node, Node | undefined>();

export function firstDisposalIn(scope: Node): Node | undefined {
  if (!disposals.has(scope)) disposals.set(scope, statementsOfScope(scope).find(isDisposal));
  return disposals.get(scope);
}

const NO_NAMES = new Set<string>();
const scopeNames = new WeakMap<Node, Set<string>>();

/** The variables and types that `node` declares for the statement or the body at `key`. */
export function namesOfScope(node: Node, key: string): ReadonlySet<string> {
  if (!opensScope(node, key)) return NO_NAMES;
  if (!scopeNames.has(node)) {
    const variables = declaredNames(node, key).map(({ name }) => name);
    scopeNames.set(node, new Set([...variables, ...statementsOfScope(node).flatMap(namesDeclaredBy)]));
  }
  return scopeNames.get(node)!;
}

export function mayStandInBlock(statement: Node): boolean {
  return !TOP_LEVEL_ONLY.test(statement.type) && !("declare" in statement && statement.declare);
}

/** Whether code that we cannot see may use the list's names: that of another script, of `eval` or of `with`. */
export function areNamesOpen(list: Path, filename: string): boolean {
  const { node: owner } = ownerOf(list);
  if (namesMentionedIn(owner).has("eval")) return true;
  if (ancestryOf(list).some(({ node }) => node.type === "WithStatement")) return true;
  if (list.node.type !== "Program" || /\.[cm][jt]s$/.test(filename)) return false;
  const isCommonJs = ["require", "module", "exports"].some((name) => namesMentionedIn(owner).has(name));
  return !isCommonJs && !list.node.body.some(({ type }) => MODULE_SYNTAX.test(type));
}

const COMMONJS_PARAMETERS = new Set(["exports", "require", "module", "__filename", "__dirname"]);

/**
 * Whether the list may be the body of CommonJS's wrapper function, with one of the `names` for a parameter. A file with
 * `import` counts too, since tsc may compile it to CommonJS.
 */
export function clashesWithCommonJs(names: string[], list: Path, filename: string): boolean {
  const mayBeCommonJs = list.node.type === "Program" && !/\.m[jt]s$/.test(filename);
  return mayBeCommonJs && names.some((name) => COMMONJS_PARAMETERS.has(name));
}

/**
 * Whether the function declarations among the `moved` statements mean the same in a block. One may share its variable
 * with a parameter or a `var`, and in sloppy code it outlives its block.
 */
export function keepsHoisting(list: Path, moved: Node[]): boolean {
  const declarations = moved.filter((node) => isFunction(node) || node.type === "LabeledStatement");
  const names = new Set(declarations.flatMap(namesDeclaredBy));
  if (names.size === 0) return true;
  const [start, end] = [spanOf(moved[0]!).start, spanOf(moved.at(-1)!).end];
  const words = wordsIn(ownerOf(list).node);
  return [...names]
    .flatMap((name) => words.get(name)!)
    .every(({ node, key, parent }) => {
      const isNested = key === "id" && parent!.node.type === "FunctionDeclaration" && !moved.includes(parent!.node);
      return !isNested && start <= spanOf(node).start && spanOf(node).end <= end;
    });
}
