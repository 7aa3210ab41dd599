import { forEachChild, type Node } from "../syntax/nodes.ts";
import { isJumpBoundary } from "./kinds.ts";

/** A node, with the way to it from the program. */
export interface Path<T extends Node = Node> {
  node: T;
  /** Its field in the parent. */
  key: string;
  parent: Path | undefined;
}

export const rootPath = (node: Node): Path => ({ node, key: "", parent: undefined });

export function childrenOf(parent: Path, only?: string): Path[] {
  const children: Path[] = [];
  forEachChild(parent.node, (node, key) => {
    if (only === undefined || key === only) children.push({ node, key, parent });
  });
  return children;
}

/** `root` and all in it, outer nodes first. A child that is not entered is left out, with all that it holds. */
export function* pathsIn(root: Path, enters: (child: Path) => boolean = () => true): Generator<Path> {
  const pending = [root];
  for (let path = pending.pop(); path; path = pending.pop()) {
    yield path;
    for (const child of childrenOf(path).reverse()) if (enters(child)) pending.push(child);
  }
}

export const isInSameFunction = ({ parent, key }: Path): boolean => !parent || !isJumpBoundary(parent.node, key);

/** The path itself, and then outwards. */
export function ancestryOf(path: Path): Path[] {
  const ancestry: Path[] = [];
  for (let up: Path | undefined = path; up; up = up.parent) ancestry.push(up);
  return ancestry;
}

/** The function, static block, namespace or program in which the node runs. */
export function ownerOf(path: Path): Path {
  const ancestry = ancestryOf(path);
  return ancestry.find((one) => !isInSameFunction(one))?.parent ?? ancestry.at(-1)!;
}

/** The way on from `root` to a node in it. */
export function pathTo(root: Path, target: Node): Path {
  const holds = ({ node }: Path): boolean => node.start! <= target.start! && target.end! <= node.end!;
  for (const path of pathsIn(root, holds)) if (path.node === target) return path;
  throw new Error("The node is not in this tree.");
}
