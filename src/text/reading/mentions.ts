// Finds the names that a statement mentions. Besides the names in its code, these are the types in its JSDoc comments,
// and the functions that its JSX compiles to. Ejecting and the converter ask before they move code to another scope.
import { statementListOf } from "../../analysis/kinds.ts";
import { isInSameFunction, pathsIn, rootPath } from "../../analysis/paths.ts";
import { namesMentionedIn } from "../../analysis/scope/mentions.ts";
import { appendTo } from "../../collections.ts";
import { nodePredicate, someNode, spanOf, type Node } from "../../syntax/nodes.ts";
import type { SourceText } from "./source-text.ts";

/** Matches `Promise<User>}` in `@returns {Promise<User>}`. */
const JSDOC_TYPE = /(?<=@\w+\s*\{).*\}/g;
/** Matches `@jsx h` and `@jsxFrag Fragment`, and captures the name. */
const JSX_PRAGMA = /@jsx(?:Frag)? +([\w$]+)/g;

const isJsxRoot = nodePredicate("JSXElement", "JSXFragment");

const namesByNode = new WeakMap<Node, Set<string>>();

/** The names that `code` mentions, also in the comments in it and just before it. The result is cached. */
export function mentionedIn(source: SourceText, code: Node): ReadonlySet<string> {
  const cached = namesByNode.get(code);
  if (cached) return cached;
  const hasJsx = someNode(code, isJsxRoot);
  const names = new Set([...namesMentionedIn(code), ...(hasJsx ? jsxFactoriesOf(source) : [])]);

  // In sloppy mode, a function is visible outside its block, unless a scope in between declares the same name.
  for (const { node } of pathsIn(rootPath(code), isInSameFunction)) {
    if (node.type === "FunctionDeclaration" && node.id) names.add(node.id.name);
  }
  const { start, end } = spanOf(code);
  for (const comment of source.commentsIn(source.codeBefore(start), end)) {
    const types = source.slice(comment).match(JSDOC_TYPE) ?? [];
    const typeNames = types.join().match(/[\p{ID_Continue}$]+/gu) ?? [];
    for (const name of typeNames) names.add(name);
  }
  namesByNode.set(code, names);
  return names;
}

const indicesByList = new WeakMap<Node, Map<string, number[]>>();

/** For each name, the indices of the statements in `listOwner` that mention it, in order. The result is cached. */
export function statementIndicesByName(source: SourceText, listOwner: Node): ReadonlyMap<string, number[]> {
  const cached = indicesByList.get(listOwner);
  if (cached) return cached;
  const indicesByName = new Map<string, number[]>();
  for (const [index, statement] of statementListOf(listOwner)!.entries()) {
    for (const name of mentionedIn(source, statement)) appendTo(indicesByName, name, index);
  }
  indicesByList.set(listOwner, indicesByName);
  return indicesByName;
}

const jsxFactoriesBySource = new WeakMap<SourceText, string[]>();

/** The names that JSX may compile to: the usual ones, and any that a pragma of the file sets. */
function jsxFactoriesOf(source: SourceText): string[] {
  if (!jsxFactoriesBySource.has(source)) {
    const fromPragmas = [...source.text.matchAll(JSX_PRAGMA)].map(([, name]) => name!);
    jsxFactoriesBySource.set(source, ["React", "h", "Fragment", ...fromPragmas]);
  }
  return jsxFactoriesBySource.get(source)!;
}
