// Whether an exit, such as a handler or the body of a guard, means the same when it is written further in or out.
import { spanOf, type Node } from "../syntax/nodes.ts";
import { hasNoCleanUp, isBareExit } from "./inert.ts";
import { isLoop } from "./kinds.ts";
import { ancestryOf, isInSameFunction, pathsIn, rootPath, type Path } from "./paths.ts";
import { firstDisposalIn, isDisposal, namesOfScope } from "./scope/blocks.ts";

export class MovableExit {
  /** It does nothing that code which runs on the way out could notice. */
  readonly #isBare: boolean;
  readonly #labels = new Set<string>();
  /** The keywords of its jumps that have no label and leave it. */
  readonly #openJumps = new Set<Node["type"]>();

  /** `statements` stand at `at`. `names` are those that must keep their meaning. */
  constructor(
    statements: Node[],
    at: Path,
    private readonly names: readonly string[],
  ) {
    this.#isBare = isBareExit(statements, at);
    for (const path of statements.flatMap((one) => [...pathsIn(rootPath(one), isInSameFunction)])) {
      const { node } = path;
      if (node.type === "LabeledStatement") this.#labels.add(node.label.name);
      if ((node.type !== "BreakStatement" && node.type !== "ContinueStatement") || node.label) continue;
      if (!ancestryOf(path).some((one) => takesJump(one.node, node.type))) this.#openJumps.add(node.type);
    }
  }

  /** Whether it means the same just after `inner` as just after the node around that. */
  crosses(inner: Path): boolean {
    const { node } = inner.parent!;
    const declared = namesOfScope(node, inner.key);
    if (this.names.some((name) => declared.has(name) || name === "eval" || node.type === "WithStatement")) return false;
    if (node.type === "LabeledStatement" && this.#labels.has(node.label.name)) return false;
    return ![...this.#openJumps].some((jump) => takesJump(node, jump)) && (this.#isBare || !runsOnLeaving(inner));
  }

  /** The same for all the way from `inner` out to a place directly in `outer`. */
  reaches(inner: Path, outer: Node): boolean {
    for (let path = inner; path.parent!.node !== outer; path = path.parent!) if (!this.crosses(path)) return false;
    return true;
  }
}

function takesJump(node: Node, jump: Node["type"]): boolean {
  return isLoop(node) || (jump === "BreakStatement" && node.type === "SwitchStatement");
}

/** Whether the node around `inner` has a `catch`, a `finally`, a disposal or an iterator to run when `inner` is left. */
function runsOnLeaving({ node: inner, key, parent }: Path): boolean {
  const { node } = parent!;
  switch (node.type) {
    case "TryStatement":
      return key === "block" || (key === "handler" && !!node.finalizer);
    case "ForOfStatement":
      return node.await || isDisposal(node.left) || !hasNoCleanUp(node.right, parent!);
    case "ForStatement":
      return !!node.init && isDisposal(node.init);
    default:
      return (firstDisposalIn(node)?.start ?? Infinity) < spanOf(inner).end;
  }
}
