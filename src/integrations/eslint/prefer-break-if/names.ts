// To a type checker, a statement also mentions the types in its comments, and what its JSX compiles to.
import { namesMentionedIn, someNode, spanOf, type Node, type SourceText } from "../../../text/tree.ts";

const mentions = new WeakMap<Node, Set<string>>();

export function mentionedIn(source: SourceText, code: Node): Set<string> {
  const known = mentions.get(code);
  if (known) return known;
  const hasJsx = someNode(code, ({ type }) => type.startsWith("JSX"));
  const names = new Set([...namesMentionedIn(code), ...(hasJsx ? jsxFactoriesOf(source) : [])]);

  const { start, end } = spanOf(code);
  for (const comment of source.commentsIn(source.commentBefore(start)?.start ?? start, end)) {
    const types = source.slice(comment).match(/(?<=@\w+\s*\{).*\}/g) ?? [];
    for (const name of types.join().match(/[\p{ID_Continue}$]+/gu) ?? []) names.add(name);
  }
  mentions.set(code, names);
  return names;
}

function jsxFactoriesOf({ text }: SourceText): string[] {
  const named = [...text.matchAll(/@jsx(?:Frag)? +([\w$]+)/g)].map(([, name]) => name!);
  return ["React", "h", "Fragment", ...named];
}
