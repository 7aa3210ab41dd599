// Whether a statement of a block may run before the block's next check.
import { spanOf, type Node } from "../../syntax/nodes.ts";
import type { BreakIfForm } from "../forms.ts";
import { isIdle, listOf } from "../kinds.ts";
import type { Path } from "../paths.ts";
import { graphAround, type FlowGraph } from "./graph.ts";
import { leadsTo, type Point } from "./point.ts";

/** These only hold other statements, or mark a place. */
const STRUCTURE = /^((Try|Marked|Labeled)Statement|StepMarker)$/;

const doesWork = (node: Node): boolean => !isIdle(node) && !STRUCTURE.test(node.type) && !listOf(node);
const staysNear = ({ type }: Node): boolean => type === "BreakStatement" || type === "ContinueStatement";

export class BlockFlow {
  readonly #graph: FlowGraph;
  readonly #checked: Set<Node>;

  constructor(
    private readonly block: BreakIfForm,
    path: Path,
  ) {
    this.#graph = graphAround(path);
    this.#checked = new Set(block.checkedStatements);
  }

  /** Whether a mark or the end of a step puts a check right behind the statement. */
  hasOwnCheck({ node, parent }: Path): boolean {
    const isWrapped = /^(Marked|Labeled)Statement$/.test(parent!.node.type);
    return this.#checked.has(node) || (isWrapped && this.hasOwnCheck(parent!));
  }

  runsOnAfter(statement: Node): boolean {
    return this.#runsOnFrom(this.#graph.pointsOf(statement).leave);
  }

  /** The same from the statement's own expressions, such as the test of an `if`. */
  runsOnFromHead(statement: Node): boolean {
    const { choice, leave } = this.#graph.pointsOf(statement);
    return this.#runsOnFrom(choice ?? leave);
  }

  #runsOnFrom(start: Point): boolean {
    const { body } = this.block.node;
    const within = spanOf(body);
    return leadsTo(start, ({ kind, node }) => {
      if (kind === "interrupt" || (kind === "leave" && this.#checked.has(node))) return false;
      // Without a handler, a check at the block's end would change nothing.
      if (kind === "leave" && node === body) return !!this.block.handler && this.#hasSequel();
      const hasJumpedOut = spanOf(node).start < within.start || spanOf(node).end > within.end;
      return hasJumpedOut || (kind === "enter" && doesWork(node) && !staysNear(node)) || undefined;
    });
  }

  /** Whether the function has more to run after the block. */
  #hasSequel(): boolean {
    const { leave } = this.#graph.pointsOf(this.block.node);
    return leadsTo(leave, ({ kind, node }) => (kind === "enter" && doesWork(node)) || undefined);
  }
}
