import { forEachChild, type Node } from "../syntax/nodes.ts";
import { isJumpBoundary } from "./kinds.ts";

/** A node, with the way to it from the program. */
export interface Path<T extends Node = Node> {
  node: T;
  /** Its field in the parent. */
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

/** The path itself, and then outwards. */
export function ancestryOf(path: Path): Path[] {
  const ancestry: Path[] = [];
  for (let ancestor: Path | undefined = path; ancestor; ancestor = ancestor.parent) ancestry.push(ancestor);
  return ancestry;
}

/** The function, static block, namespace or program in which the node runs. */
export function ownerOf(path: Path): Path {
  const ancestry = ancestryOf(path);
  const childOfOwner = ancestry.find((ancestor) => !isInSameFunction(ancestor));
  return childOfOwner?.parent ?? ancestry.at(-1)!;
}

/** The way on from `root` to a node in it. */
export function pathTo(root: Path, target: Node): Path {
  const containsTarget = ({ node }: Path): boolean => node.start! <= target.start! && target.end! <= node.end!;
  for (const path of pathsIn(root, containsTarget)) {
    if (path.node === target) return path;
  }
  throw new Error("The node is not in this tree.");
}
