// Paths let code walk from a node to its ancestors, since the nodes themselves do not know their parents.
import { forEachChild, type Node } from "../syntax/nodes.ts";
import { isJumpBoundary } from "./kinds.ts";

/** A node and its ancestors, up to a root that is usually the program. */
export interface Path<T extends Node = Node> {
  node: T;
  /** The field of the parent that holds the node: "test" for the `a` of `if (a) b();`. */
  key: string;
  parent: Path | undefined;
}

/** Makes a path that starts at `node`, and knows nothing of the code around it. */
export function rootPath(node: Node): Path {
  return { node, key: "", parent: undefined };
}

/** Returns the paths of a node's children, or only of those in the field `onlyKey`. */
export function childrenOf(parent: Path, onlyKey?: string): Path[] {
  const children: Path[] = [];
  forEachChild(parent.node, (node, key) => {
    if (onlyKey === undefined || key === onlyKey) children.push({ node, key, parent });
  });
  return children;
}

/**
 * Yields `root` and its descendants, depth first, each node before its children. A child that `shouldEnter` rejects is
 * skipped with all its descendants, so `pathsIn(root, isInSameFunction)` stays out of nested functions.
 */
export function* pathsIn(root: Path, shouldEnter: (child: Path) => boolean = () => true): Generator<Path> {
  const stack = [root];
  while (stack.length > 0) {
    const path = stack.pop()!;
    yield path;
    for (const child of childrenOf(path).reverse()) {
      if (shouldEnter(child)) stack.push(child);
    }
  }
}

/** Whether the node runs in the same function as its parent. A function's body does not: see `isJumpBoundary`. */
export function isInSameFunction({ parent, key }: Path): boolean {
  return !parent || !isJumpBoundary(parent.node, key);
}

/** Returns the path itself, then its parent, and so on up to the root. */
export function ancestryOf(path: Path): Path[] {
  const ancestry: Path[] = [];
  for (let ancestor: Path | undefined = path; ancestor; ancestor = ancestor.parent) ancestry.push(ancestor);
  return ancestry;
}

/**
 * Returns the innermost function, class field, static block or namespace that the node runs in, or else the root. No
 * jump or `var` leaves that node. To ask which call runs the node, use `functionOf`.
 */
export function ownerOf(path: Path): Path {
  const ancestry = ancestryOf(path);
  const childOfOwner = ancestry.find((ancestor) => !isInSameFunction(ancestor));
  return childOfOwner?.parent ?? ancestry.at(-1)!;
}

/** Returns the path of `target`, continued from `root`. Throws if `target` is not in `root`. */
export function pathTo(root: Path, target: Node): Path {
  const containsTarget = ({ node }: Path): boolean => node.start! <= target.start! && target.end! <= node.end!;
  for (const path of pathsIn(root, containsTarget)) {
    if (path.node === target) return path;
  }
  throw new Error("The node is not in this tree.");
}
