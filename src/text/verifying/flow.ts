// Walks the control flow of the source and of the ejected text side by side, from one evaluation of the user's code to
// the next. Jumps and generated code are passed over, so only where they lead counts.
import { isFlowRoot } from "../../analysis/flow/graph.ts";
import type { Point } from "../../analysis/flow/point.ts";
import type { Form, StepValue } from "../../analysis/forms.ts";
import { isIdle, jumpKeyword } from "../../analysis/kinds.ts";
import { pathsIn, rootPath } from "../../analysis/paths.ts";
import { expressionOf } from "../../analysis/values.ts";
import type { Node } from "../../syntax/nodes.ts";
import { Evaluations } from "./evaluations.ts";
import type { FingerprintedTree } from "./fingerprints.ts";
import { isBareName } from "./kept-nodes.ts";

/** Returns the start of each piece of the source after which the two texts can go on differently. */
export function divergingOffsets(forms: Form[], before: FingerprintedTree, after: FingerprintedTree): number[] {
  const allValues = forms.flatMap((form) => (form.kind === "breakIf" ? [...form.values.values()] : []));
  const values = new Map<Node, StepValue>(allValues.map((value) => [value.statement, value]));
  const bodies = new Map(bodiesIn(before));

  function fingerprintInSource(code: Node): number | undefined {
    const value = values.get(code);
    const isBareJump = jumpKeyword(code) && !("argument" in code && code.argument);
    if (isBareJump || isIdle(code) || code.type === "StepMarker" || (value && isBareName(value))) return undefined;
    return before.fingerprints.get(value ? expressionOf(value) : code);
  }

  return bodiesIn(after).flatMap(([origin, body]) => {
    if (!bodies.has(origin)) return [];
    const source = new Evaluations(bodies.get(origin)!, fingerprintInSource);
    const known = new Set(source.fingerprints.values());
    const ejected = new Evaluations(body, (code, kind) => {
      // A generated statement may hold the user's code, as `const result = f();` does.
      for (const { node } of kind === "run" ? pathsIn(rootPath(code)) : [rootPath(code)]) {
        if (known.has(after.fingerprints.get(node)!)) return after.fingerprints.get(node);
      }
      return undefined;
    });
    return divergences(source, ejected);
  });
}

/** Entries for a map: each function's body under its offset in the source, and the top level under `"program"`. */
function bodiesIn({ paths, originOf }: FingerprintedTree): [number | "program" | undefined, Node][] {
  return paths.filter(isFlowRoot).map(({ node, parent }) => [parent ? originOf(node) : "program", node]);
}

function divergences(source: Evaluations, ejected: Evaluations): number[] {
  const found: number[] = [];
  // The `twins` of a point in the ejected text are the points of the source that it may stand for. There can be several,
  // since all checks of a block have one fingerprint.
  const compared = new Map<Point, Set<Point>>();
  const pending = [{ point: ejected.start, twins: [source.start] }];

  function compareLater(point: Point, twins: Point[]): void {
    const earlier = compared.get(point) ?? new Set();
    if (twins.every((twin) => earlier.has(twin))) return;
    compared.set(point, new Set([...earlier, ...twins]));
    pending.push({ point, twins });
  }

  for (const { point, twins } of pending) {
    for (const outcome of [true, false]) {
      const actual = ejected.after(point, outcome);
      const expected = twins.map((twin) => source.after(twin, outcome)).filter((one) => haveSameKeys(one, actual));
      if (expected.length === 0) found.push(twins[0]!.node.start!);
      for (const [fingerprint, nextPoints] of actual) {
        const nextTwins = [...new Set(expected.flatMap((points) => points.get(fingerprint)!))];
        for (const next of nextPoints) compareLater(next, nextTwins);
      }
    }
  }
  return found;
}

function haveSameKeys<Key>(one: ReadonlyMap<Key, unknown>, other: ReadonlyMap<Key, unknown>): boolean {
  return one.size === other.size && [...one.keys()].every((key) => other.has(key));
}
