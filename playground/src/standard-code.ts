import { loadBabel7 } from "#parser-forks";
import type { ParserOptions, ParserPlugin } from "@babel/parser";
import type { Node } from "@babel/types";
import type { Language } from "./program.ts";

/**
 * Parses code without our syntax, with the parser that the page already holds.
 *
 * @throws {LocatedError}
 */
export function parseStandard(code: string, language: Language, options: ParserOptions): Node {
  const plugins: ParserPlugin[] = [
    language === "ts" ? "typescript" : "jsx",
    "decorators-legacy",
    "decoratorAutoAccessors",
  ];
  return loadBabel7().parse(code, { ...options, plugins, attachComment: false, extendParser: (base) => base }).program;
}

/** In no particular order. */
export function* nodesOf(root: Node): Generator<Node> {
  const pending = [root];
  while (pending.length > 0) {
    const node = pending.pop()!;
    yield node;
    for (const child of Object.values(node).flat() as Partial<Node>[]) if (child?.type) pending.push(child as Node);
  }
}
