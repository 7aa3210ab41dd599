import { spanOf, type Node } from "../syntax/nodes.ts";
import { isBareExit, isBuiltInCollection } from "./inert.ts";
import { isLoop } from "./kinds.ts";
import { ancestryOf, isInSameFunction, pathsIn, rootPath, type Path } from "./paths.ts";
import { firstDisposalIn, isDisposal, namesOfScope } from "./scope/blocks.ts";

/**
 * An exit is the code that runs when a check fails: a handler, a jump, or the body of a guard. This class tells whether
 * an exit means the same when it is written further in or further out. The `break` of this handler cannot move to the
 * check, since the inner loop would capture it:
 *
 *     while (a) { break if err { while (b) try step(); } on break { break; } }
 *
 * Ejecting moves exits in, to the checks, and the converter moves them out, to a handler.
 */
export class MovableExit {
  /** Whether the exit only jumps, so that no `finally` or disposal could notice when it runs. */
  readonly #isBare: boolean;
  /** The labels that the exit declares. Moving it inside a label of the same name would be a syntax error. */
  readonly #labels = new Set<string>();
  /** The node types of the unlabeled `break` and `continue` statements that leave the exit. */
  readonly #escapingJumps = new Set<Node["type"]>();

  /** The exit consists of `statements`, which stand at the node `at`. `names` must keep their meaning when it moves. */
  constructor(
    statements: Node[],
    at: Path,
    private readonly names: readonly string[],
  ) {
    this.#isBare = isBareExit(statements, at);
    for (const statement of statements) {
      for (const path of pathsIn(rootPath(statement), isInSameFunction)) {
        const { node } = path;
        if (node.type === "LabeledStatement") this.#labels.add(node.label.name);
        if (isEscapingJump(path)) this.#escapingJumps.add(node.type);
      }
    }
  }

  /** Whether the exit can move across one level: it means the same just after `inner` as just after its parent. */
  canCross(inner: Path): boolean {
    const parent = inner.parent!.node;
    const declared = namesOfScope(parent, inner.key);
    // `eval` may use any name of the scope, and `with` may hide any name.
    const mayChangeMeaning = (name: string): boolean =>
      declared.has(name) || name === "eval" || parent.type === "WithStatement";
    if (this.names.some(mayChangeMeaning)) return false;
    if (parent.type === "LabeledStatement" && this.#labels.has(parent.label.name)) return false;
    if ([...this.#escapingJumps].some((jumpType) => capturesJump(parent, jumpType))) return false;
    return this.#isBare || !mayRunCodeOnLeaving(inner);
  }

  /** Whether the exit can move across every level between `inner` and the child of `outer` that contains `inner`. */
  canReach(inner: Path, outer: Node): boolean {
    for (let path = inner; path.parent!.node !== outer; path = path.parent!) {
      if (!this.canCross(path)) return false;
    }
    return true;
  }
}

/** Whether the node is an unlabeled `break` or `continue` whose target lies outside the root of its path. */
function isEscapingJump(path: Path): boolean {
  const { node } = path;
  if (node.type !== "BreakStatement" && node.type !== "ContinueStatement") return false;
  return !node.label && !ancestryOf(path).some((ancestor) => capturesJump(ancestor.node, node.type));
}

/** Whether `node` is the target of an unlabeled `break` or `continue` in it. */
function capturesJump(node: Node, jumpType: Node["type"]): boolean {
  return isLoop(node) || (jumpType === "BreakStatement" && node.type === "SwitchStatement");
}

/**
 * Whether the parent may run a `catch`, a `finally`, a disposal or an iterator's `return` when control leaves `inner`.
 */
function mayRunCodeOnLeaving(inner: Path): boolean {
  const parentPath = inner.parent!;
  const parent = parentPath.node;
  switch (parent.type) {
    case "TryStatement":
      return inner.key === "block" || (inner.key === "handler" && parent.finalizer != null);
    case "ForOfStatement":
      return parent.await || isDisposal(parent.left) || !isBuiltInCollection(parent.right, parentPath);
    case "ForStatement":
      return parent.init != null && isDisposal(parent.init);
    default: {
      // A `using` that comes after `inner` has nothing to dispose of yet.
      const disposal = firstDisposalIn(parent);
      return disposal !== undefined && spanOf(disposal).start < spanOf(inner.node).end;
    }
  }
}
