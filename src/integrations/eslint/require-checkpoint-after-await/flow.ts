import {
  ancestryOf,
  childrenOf,
  isIdle,
  isInSameFunction,
  isLoop,
  listOf,
  targetOf,
  type BreakIfForm,
  type Node,
  type Path,
} from "../../../text/tree.ts";

/** Follows control through one block, to see whether a statement may run before the block's next check. */
export class Flow {
  readonly #checked: Set<Node>;
  /** The loops that the present search is going round. */
  readonly #circling = new Set<Node>();

  constructor(private readonly block: BreakIfForm) {
    this.#checked = new Set(block.checkedStatements);
  }

  /** Whether a mark or the end of a step puts a check right behind the statement. */
  hasOwnCheck({ node, parent }: Path): boolean {
    const isWrapped = /^(Marked|Labeled)Statement$/.test(parent!.node.type);
    return this.#checked.has(node) || (isWrapped && this.hasOwnCheck(parent!));
  }

  runsOnAfter(path: Path): boolean {
    if (this.#checked.has(path.node)) return false;
    const parent = path.parent!;
    const { node } = parent;
    // Without a handler, a check at the block's end would change nothing.
    if (node === this.block.node) return !!this.block.handler && hasSequel(parent);
    if (isLoop(node)) return this.#runsOnInLoop(parent);
    if (node.type === "TryStatement" && node.finalizer && path.key !== "finalizer") {
      return this.#runsOnAt({ node: node.finalizer, key: "finalizer", parent });
    }
    if (node.type === "RepeatStatement" && path.key !== "alternate" && path.node !== node.repeats.at(-1)) {
      const next = node.repeats[node.repeats.findIndex((clause) => clause === path.node) + 1]!;
      return this.#runsOnAt({ node: next, key: "repeats", parent }) || this.#runsOnInElse(parent);
    }
    const siblings: Node[] = node.type === "SwitchStatement" ? node.cases : (listOf(node) ?? []);
    const next = siblings[siblings.indexOf(path.node) + 1];
    return next ? this.#runsOnAt({ ...path, node: next }) : this.runsOnAfter(parent);
  }

  /** From the statement's own expressions, such as the test of an `if`. */
  runsOnFromHead(path: Path): boolean {
    const { node } = path;
    const runsOnIn = (key: string): boolean => childrenOf(path, key).some((child) => this.#runsOnAt(child));
    if (isLoop(node)) return this.#runsOnInLoop(path);
    if (node.type === "IfStatement" || node.type === "RepeatStatement") {
      return runsOnIn("consequent") || this.#runsOnInElse(path);
    }
    if (node.type !== "SwitchStatement") return this.runsOnAfter(path);
    return runsOnIn("cases") || (node.cases.every(({ test }) => test) && this.runsOnAfter(path));
  }

  #runsOnInElse(path: Path): boolean {
    const [alternate] = childrenOf(path, "alternate");
    return alternate ? this.#runsOnAt(alternate) : this.runsOnAfter(path);
  }

  #runsOnInLoop(loop: Path): boolean {
    if (this.#circling.has(loop.node)) return false;
    this.#circling.add(loop.node);
    const runsOn = this.#runsOnAt(childrenOf(loop, "body")[0]!) || (!isEndless(loop.node) && this.runsOnAfter(loop));
    this.#circling.delete(loop.node);
    return runsOn;
  }

  #runsOnAt(path: Path): boolean {
    const { node } = path;
    if (isIdle(node) || node.type === "StepMarker") return this.runsOnAfter(path);
    if (node.type === "TryStatement") return this.#runsOnAt({ node: node.block, key: "block", parent: path });
    if (node.type === "MarkedStatement" || node.type === "LabeledStatement" || node.type === "RepeatClause") {
      return this.#runsOnAt({ node: node.body, key: "body", parent: path });
    }
    const list = listOf(node);
    if (list) return list[0] ? this.#runsOnAt({ node: list[0], key: "body", parent: path }) : this.runsOnAfter(path);

    const target = targetOf(node, path);
    if (!target || !ancestryOf(target).some((one) => one.node === this.block.node)) return true;
    return node.type === "BreakStatement" ? this.runsOnAfter(target) : this.#runsOnInLoop(target);
  }
}

function isEndless(loop: Node): boolean {
  if (!("test" in loop)) return false;
  return !loop.test || (loop.test.type === "BooleanLiteral" && loop.test.value);
}

/** Whether its function has more to run after the statement. */
function hasSequel(path: Path): boolean {
  const { parent } = path;
  if (!parent) return false;
  const list = listOf(parent.node) ?? [];
  if (isLoop(parent.node) || !list.slice(list.indexOf(path.node) + 1).every(isIdle)) return true;
  return isInSameFunction(path) && hasSequel(parent);
}
