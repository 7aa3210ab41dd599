// Walks TypeScript's own syntax tree.
import type { BindingPattern, Node } from "typescript";
import type { TypeScriptNames } from "./compiler.ts";

export function isBindingPattern({ SyntaxKind }: TypeScriptNames, node: Node): node is BindingPattern {
  return node.kind === SyntaxKind.ObjectBindingPattern || node.kind === SyntaxKind.ArrayBindingPattern;
}

export function childNodesOf(node: Node): Node[] {
  const children: Node[] = [];
  node.forEachChild((child) => {
    children.push(child);
  });
  return children;
}

/** Yields `root` and its descendants, each node before its children. */
export function* typedNodesIn(root: Node): Generator<Node> {
  const stack = [root];
  while (stack.length > 0) {
    const node = stack.pop()!;
    yield node;
    for (const child of childNodesOf(node).reverse()) stack.push(child);
  }
}
