// Tells whether more code may run after a statement of a block, before the block's next check. Here `b()` does:
//
//   break if stop { await a(); b(); try c(); }
//
// The lint rule `require-checkpoint-after-await` asks this.
import { nodePredicate, spanOf, type Node } from "../../syntax/nodes.ts";
import type { BreakIfForm } from "../forms.ts";
import { isIdle, statementListOf } from "../kinds.ts";
import type { Path } from "../paths.ts";
import { graphAround, type FlowGraph } from "./graph.ts";
import { leadsTo, type Point } from "./point.ts";

/** These nodes only hold other statements, or start a step. */
const isOnlyStructure = nodePredicate("TryStatement", "MarkedStatement", "LabeledStatement", "StepMarker");

/** Whether entering the statement runs code of its own, apart from the statements in it. */
function doesWork(statement: Node): boolean {
  return !isIdle(statement) && !isOnlyStructure(statement) && !statementListOf(statement);
}

/** The control flow in one `break if` block. */
export class BlockFlow {
  readonly #graph: FlowGraph;
  readonly #checkedStatements: Set<Node>;

  /** `path` is the path of the block. */
  constructor(
    private readonly block: BreakIfForm,
    path: Path,
  ) {
    this.#graph = graphAround(path);
    this.#checkedStatements = new Set(block.checkedStatements);
  }

  /** Whether a check directly follows the statement, because it is marked or ends a step. */
  hasOwnCheck({ node, parent }: Path): boolean {
    if (this.#checkedStatements.has(node)) return true;
    const parentType = parent!.node.type;
    const endsWithParent = parentType === "MarkedStatement" || parentType === "LabeledStatement";
    return endsWithParent && this.hasOwnCheck(parent!);
  }

  /** Whether other code may run between the end of the statement and the block's next check. */
  mayRunUncheckedAfter(statement: Node): boolean {
    return this.#mayRunUncheckedFrom(this.#graph.pointsOf(statement).leave);
  }

  /**
   * Whether other code may run between the statement's own expressions and the block's next check. In
   * `if (await a()) b();`, the call `b()` counts.
   */
  mayRunUncheckedFromHead(statement: Node): boolean {
    const { choice, leave } = this.#graph.pointsOf(statement);
    return this.#mayRunUncheckedFrom(choice ?? leave);
  }

  /** Whether some route from `start` does work, or jumps out of the block, before it meets a check. */
  #mayRunUncheckedFrom(start: Point): boolean {
    const { body } = this.block.node;
    const bodySpan = spanOf(body);
    // The callback returns `true` for unchecked code, `false` to abandon a route, and `undefined` to search on.
    return leadsTo(start, ({ kind, node }) => {
      if (kind === "interrupt") return false;
      if (kind === "leave" && this.#checkedStatements.has(node)) return false;
      // Without a handler, a check at the block's end would change nothing.
      if (kind === "leave" && node === body) return this.block.handler !== undefined && this.#hasWorkAfterBlock();

      const hasJumpedOut = spanOf(node).start < bodySpan.start || spanOf(node).end > bodySpan.end;
      if (hasJumpedOut) return true;
      // A `break` or `continue` is judged by the code at its target.
      if (node.type === "BreakStatement" || node.type === "ContinueStatement") return undefined;
      return kind === "enter" && doesWork(node) ? true : undefined;
    });
  }

  /** Whether the function may have more to run after the block. */
  #hasWorkAfterBlock(): boolean {
    const { leave } = this.#graph.pointsOf(this.block.node);
    return leadsTo(leave, ({ kind, node }) => (kind === "enter" && doesWork(node) ? true : undefined));
  }
}
