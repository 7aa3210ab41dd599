// A function's control flow, reduced to its _evaluations_: the points that evaluate the user's code. Each has the
// fingerprint of that code, a number that is the same in the source and in the ejected text (see fingerprints.ts).
import { FlowGraph } from "../../analysis/flow/graph.ts";
import type { Point } from "../../analysis/flow/point.ts";
import { isIteratingLoop, withoutWrappers } from "../../analysis/kinds.ts";
import { appendTo } from "../../collections.ts";
import type { Node } from "../../syntax/nodes.ts";
import { detoursIn } from "./detours.ts";

/** The fingerprint of the function's end. */
const END_FINGERPRINT = -1;

export class Evaluations {
  readonly start: Point;
  /** The fingerprint of each evaluation. Other points are not in this map. */
  readonly fingerprints = new Map<Point, number>();
  readonly #detours: Map<Point, Point[]>;
  readonly #searchCache = new Map<Point, Map<number, Point[]>>();

  /** `fingerprintOf` returns `undefined` for code that does not count as an evaluation. */
  constructor(body: Node, fingerprintOf: (code: Node, kind: Point["kind"]) => number | undefined) {
    // CommonJS may return from its top level, so a program counts as a function's body too.
    const isFunctionBody = true;
    const { start, end, points } = new FlowGraph(body, isFunctionBody);
    this.start = start;
    this.fingerprints.set(end, END_FINGERPRINT);

    for (const point of points) {
      const code = codeEvaluatedAt(point);
      if (!code) continue;
      const fingerprint = fingerprintOf(code, point.kind);
      if (fingerprint !== undefined) this.fingerprints.set(point, fingerprint);
    }
    this.#detours = detoursIn(points);
  }

  /**
   * The evaluations that can directly follow `point`, by fingerprint. For a test, `outcome` is the truth of its
   * operand, which is `x` for `!x`. Any other point has its successors under `true`, and none under `false`.
   */
  after(point: Point, outcome: boolean): ReadonlyMap<number, Point[]> {
    if (point.kind !== "test") return this.#nearestEvaluations(outcome ? point.next : []);
    const [ifTruthy, ifFalsy] = point.next;
    const isTruthy = withoutNegations(point.node).isNegated ? !outcome : outcome;
    const next = isTruthy ? ifTruthy! : ifFalsy!;
    // All failed checks of a block lead to one point, so the same search is needed many times.
    if (!this.#searchCache.has(next)) this.#searchCache.set(next, this.#nearestEvaluations([next]));
    return this.#searchCache.get(next)!;
  }

  /** Follows each path from `starts` up to its first evaluation. Returns those evaluations by fingerprint. */
  #nearestEvaluations(starts: Point[]): Map<number, Point[]> {
    const evaluations = new Map<number, Point[]>();
    const reached = new Set(starts);
    // The loop also visits the points that it adds.
    for (const point of reached) {
      const fingerprint = this.fingerprints.get(point);
      if (fingerprint !== undefined) appendTo(evaluations, fingerprint, point);
      else for (const next of this.#detours.get(point) ?? point.next) reached.add(next);
    }
    return evaluations;
  }
}

function codeEvaluatedAt({ kind, node }: Point): Node | undefined {
  if (kind === "test") return withoutNegations(node).operand;
  // Loops and `try` statements branch without a test. A search must stop at each, or many in a row take quadratic time.
  if (kind === "enter" && isIteratingLoop(node)) return node.right;
  if (kind === "enter" && node.type === "TryStatement") return node;
  return kind === "run" ? node : undefined;
}

/** Strips each `!`. Ejecting may add one, since `continue>` tests the opposite of its loop's condition. */
function withoutNegations(test: Node): { operand: Node; isNegated: boolean } {
  const node = withoutWrappers(test);
  if (node.type !== "UnaryExpression" || node.operator !== "!") return { operand: node, isNegated: false };
  const { operand, isNegated } = withoutNegations(node.argument);
  return { operand, isNegated: !isNegated };
}
