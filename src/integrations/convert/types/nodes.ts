// Walks TypeScript's own syntax tree.
import type { Node } from "typescript";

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
