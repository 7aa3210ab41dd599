// TypeScript remembers the outcome of a comparison, even across calls. So it rejects the second of these checks:
//
//   a(); if (job.state === "done") break _breakIf;
//   b(); if (job.state === "done") break _breakIf;
//
// This file finds such comparisons, so that the text emitter can add a cast to them. We call them settled, since
// TypeScript thinks that it knows their outcome.
import type { Node } from "../../syntax/nodes.ts";
import { formPathsIn, type FormPath } from "../form-paths.ts";
import { afterAssignments, afterStatement, afterTest, joinFacts, type Facts } from "./facts.ts";
import { FlowGraph, isFlowRoot } from "./graph.ts";
import type { Point } from "./point.ts";

/**
 * Maps the site of each copied test (see `Point.site`) to the references whose comparison an earlier test or assignment
 * has settled there. In the example above, the mark `try b();` maps to the node of `job.state`.
 */
export function settledReferences(source: string, program: FormPath): Map<Node, Node[]> {
  const settledBySite = new Map<Node, Node[]>();
  for (const { node } of formPathsIn(program).filter(isFlowRoot)) {
    const { start, points } = new FlowGraph(node);
    const factsAt = new Map<Point, Facts>([[start, []]]);
    // One pass in order of execution is enough, since entering a loop forgets all that the loop assigns.
    for (const point of points.toReversed()) {
      const facts = factsAt.get(point);
      // A point without an entry is unreachable.
      if (!facts) continue;
      if (point.site) {
        const settled = settledIn(source, facts, point.node);
        // A site in a `finally` has two points, and a reference must be settled at both.
        const atOtherPoint = settledBySite.get(point.site);
        settledBySite.set(point.site, atOtherPoint?.filter((reference) => settled.includes(reference)) ?? settled);
      }
      point.next.forEach((next, index) => {
        const isTruthy = index === 0;
        factsAt.set(next, joinFacts(factsAt.get(next), factsAfter(source, facts, point, isTruthy)));
      });
    }
  }
  return settledBySite;
}

/** Returns the references that `test` compares with a value that the facts rule out. */
function settledIn(source: string, facts: Facts, test: Node): Node[] {
  const references: Node[] = [];
  // Either outcome would do, since both report the same references.
  const outcome = true;
  afterTest(source, facts, test, outcome, (reference) => references.push(reference));
  return references;
}

/** Returns the facts that hold after a point. `isTruthy` is the outcome, and matters only if the point is a test. */
function factsAfter(source: string, facts: Facts, { kind, node }: Point, isTruthy: boolean): Facts {
  switch (kind) {
    case "enter":
    case "leave":
      return facts;
    case "test":
      return afterTest(source, facts, node, isTruthy);
    case "run":
      return afterStatement(source, facts, node);
    default: {
      // In `for (x of xs)`, the node of the `assign` point is the target `x` itself.
      const isTarget = kind === "assign" && node.type !== "VariableDeclaration";
      return afterAssignments(source, facts, node, isTarget);
    }
  }
}
