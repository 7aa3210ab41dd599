// TypeScript remembers the outcome of a comparison. This finds the repeated tests whose outcome it thinks it knows.
import type { Node } from "../../syntax/nodes.ts";
import { trailsIn, type Trail } from "../form-paths.ts";
import { afterAssignments, afterStatement, afterTest, join, type Facts } from "./facts.ts";
import { FlowGraph, isFlowRoot } from "./graph.ts";
import type { Point } from "./point.ts";

/** For the `site` of each repeated test: the references whose comparison an earlier test or assignment has ruled out. */
export function settledReferences(source: string, program: Trail): Map<Node, Node[]> {
  const settled = new Map<Node, Node[]>();
  for (const { node } of trailsIn(program).filter(isFlowRoot)) {
    const { start, points } = new FlowGraph(node);
    const factsAt = new Map<Point, Facts>([[start, []]]);
    // One pass is enough, since entering a loop forgets all that the loop assigns.
    for (const point of points.toReversed()) {
      const facts = factsAt.get(point);
      if (!facts) continue;
      if (point.site) {
        const references: Node[] = [];
        afterTest(source, facts, point.node, true, (reference) => references.push(reference));
        // A site in a `finally` has two points, and both must agree.
        settled.set(point.site, settled.get(point.site)?.filter((one) => references.includes(one)) ?? references);
      }
      point.next.forEach((next, index) => {
        factsAt.set(next, join(factsAt.get(next), factsAfter(source, facts, point, index === 0)));
      });
    }
  }
  return settled;
}

function factsAfter(source: string, facts: Facts, { kind, node }: Point, isTruthy: boolean): Facts {
  switch (kind) {
    case "enter":
    case "leave":
      return facts;
    case "test":
      return afterTest(source, facts, node, isTruthy);
    case "run":
      return afterStatement(source, facts, node);
    default:
      return afterAssignments(source, facts, node, kind === "assign" && node.type !== "VariableDeclaration");
  }
}
