// Beyond the names in its code, a statement mentions the types in its comments, and what its JSX compiles to.
import { listOf } from "../../analysis/kinds.ts";
import { isInSameFunction, pathsIn, rootPath } from "../../analysis/paths.ts";
import { namesMentionedIn } from "../../analysis/scope/mentions.ts";
import { someNode, spanOf, type Node } from "../../syntax/nodes.ts";
import type { SourceText } from "./source-text.ts";

const mentions = new WeakMap<Node, Set<string>>();

export function mentionedIn(source: SourceText, code: Node): ReadonlySet<string> {
  const known = mentions.get(code);
  if (known) return known;
  const hasJsx = someNode(code, ({ type }) => type.startsWith("JSX"));
  const names = new Set([...namesMentionedIn(code), ...(hasJsx ? jsxFactoriesOf(source) : [])]);

  // In sloppy code a function outlives its block, unless a scope on the way has its name.
  for (const { node } of pathsIn(rootPath(code), isInSameFunction)) {
    if (node.type === "FunctionDeclaration" && node.id) names.add(node.id.name);
  }
  const { start, end } = spanOf(code);
  for (const comment of source.commentsIn(source.codeBefore(start), end)) {
    const types = source.slice(comment).match(/(?<=@\w+\s*\{).*\}/g) ?? [];
    for (const name of types.join().match(/[\p{ID_Continue}$]+/gu) ?? []) names.add(name);
  }
  mentions.set(code, names);
  return names;
}

const mentionsByList = new WeakMap<Node, Map<string, number[]>>();

/** By name: the indices of the list's statements that mention it, in order. */
export function mentionsIn(source: SourceText, list: Node): ReadonlyMap<string, number[]> {
  let found = mentionsByList.get(list);
  if (!found) {
    mentionsByList.set(list, (found = new Map<string, number[]>()));
    for (const [index, statement] of listOf(list)!.entries()) {
      for (const name of mentionedIn(source, statement)) if (!found.get(name)?.push(index)) found.set(name, [index]);
    }
  }
  return found;
}

const jsxFactories = new WeakMap<SourceText, string[]>();

function jsxFactoriesOf(source: SourceText): string[] {
  if (!jsxFactories.has(source)) {
    const named = [...source.text.matchAll(/@jsx(?:Frag)? +([\w$]+)/g)].map(([, name]) => name!);
    jsxFactories.set(source, ["React", "h", "Fragment", ...named]);
  }
  return jsxFactories.get(source)!;
}
