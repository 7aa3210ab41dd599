// A function's control flow, reduced to the points that evaluate the user's code.
import { FlowGraph } from "../../analysis/flow/graph.ts";
import type { Point } from "../../analysis/flow/point.ts";
import { isIteratingLoop, withoutWrappers } from "../../analysis/kinds.ts";
import type { Node } from "../../syntax/nodes.ts";
import { detoursIn } from "./detours.ts";

/** The fingerprint of the function's end. */
const END = -1;

export class Evaluations {
  readonly start: Point;
  readonly fingerprints = new Map<Point, number>();
  readonly #detours: Map<Point, Point[]>;
  readonly #searches = new Map<Point, Map<number, Point[]>>();

  /** `fingerprintOf` gives nothing for code that is to be passed over. */
  constructor(body: Node, fingerprintOf: (code: Node, kind: Point["kind"]) => number | undefined) {
    const { start, end, points } = new FlowGraph(body, true);
    this.start = start;
    this.fingerprints.set(end, END);

    for (const point of points) {
      const code = codeAt(point);
      const fingerprint = code && fingerprintOf(code, point.kind);
      if (fingerprint !== undefined) this.fingerprints.set(point, fingerprint);
    }
    this.#detours = detoursIn(points);
  }

  /** By fingerprint: the evaluations that can come next. A point that is no test has the `outcome` true. */
  after(point: Point, outcome: boolean): ReadonlyMap<number, Point[]> {
    if (point.kind !== "test") return this.#search(outcome ? point.next : []);
    const [ifTruthy, ifFalsy] = point.next;
    const next = outcome === withoutNegations(point.node).isNegated ? ifFalsy! : ifTruthy!;
    // All failed checks of a block lead to one point.
    if (!this.#searches.has(next)) this.#searches.set(next, this.#search([next]));
    return this.#searches.get(next)!;
  }

  #search(starts: Point[]): Map<number, Point[]> {
    const found = new Map<number, Point[]>();
    const reached = new Set(starts);
    for (const point of reached) {
      const fingerprint = this.fingerprints.get(point);
      if (fingerprint !== undefined) found.set(fingerprint, [...(found.get(fingerprint) ?? []), point]);
      else for (const next of this.#detours.get(point) ?? point.next) reached.add(next);
    }
    return found;
  }
}

function codeAt({ kind, node }: Point): Node | undefined {
  if (kind === "test") return withoutNegations(node).operand;
  // These two branch without a test. If they were passed over, a search could run through a whole row of them.
  if (kind === "enter" && isIteratingLoop(node)) return node.right;
  if (kind === "enter" && node.type === "TryStatement") return node;
  return kind === "run" ? node : undefined;
}

/** `continue>` tests the opposite of its loop's condition. */
function withoutNegations(test: Node): { operand: Node; isNegated: boolean } {
  const node = withoutWrappers(test);
  if (node.type !== "UnaryExpression" || node.operator !== "!") return { operand: node, isNegated: false };
  const { operand, isNegated } = withoutNegations(node.argument);
  return { operand, isNegated: !isNegated };
}
