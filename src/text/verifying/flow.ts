// Walks the control flow of the source and of the ejected text side by side, from one evaluation of the user's code to
// the next. Jumps and generated code are skipped, so only where they lead counts.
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

/** Returns the source offset of each evaluation after which the two texts can go on differently. */
export function divergingOffsets(forms: Form[], before: FingerprintedTree, after: FingerprintedTree): number[] {
  const blocks = forms.filter((form) => form.kind === "breakIf");
  const stepValues = blocks.flatMap(({ values }) => [...values.values()]);
  const valuesByStatement = new Map<Node, StepValue>(stepValues.map((value) => [value.statement, value]));
  const sourceBodies = new Map(bodiesByOrigin(before));

  /** Returns `undefined` for code that evaluates nothing, since ejecting may drop it. */
  function fingerprintInSource(code: Node): number | undefined {
    if (isJumpWithoutValue(code) || isIdle(code) || code.type === "StepMarker") return undefined;
    const value = valuesByStatement.get(code);
    if (!value) return before.fingerprints.get(code);
    // Ejecting may rebuild the statement around a step's value, so only the expression counts.
    return isBareName(value) ? undefined : before.fingerprints.get(expressionOf(value));
  }

  return bodiesByOrigin(after).flatMap(([origin, ejectedBody]) => {
    const sourceBody = sourceBodies.get(origin);
    // A generated function has no counterpart in the source.
    if (!sourceBody) return [];
    const source = new Evaluations(sourceBody, fingerprintInSource);
    return findDivergences(source, ejectedEvaluationsOf(ejectedBody, after, source));
  });
}

function isJumpWithoutValue(node: Node): boolean {
  if (!jumpKeyword(node)) return false;
  return !("argument" in node) || !node.argument;
}

/** Entries for a map: each function's body under its offset in the source, and the top level under `"program"`. */
function bodiesByOrigin({ paths, originOf }: FingerprintedTree): [number | "program" | undefined, Node][] {
  return paths.filter(isFlowRoot).map(({ node, parent }) => [parent ? originOf(node) : "program", node]);
}

/** In the ejected text, a point counts as an evaluation only if the source evaluates the same code. */
function ejectedEvaluationsOf(body: Node, tree: FingerprintedTree, source: Evaluations): Evaluations {
  const sourceFingerprints = new Set(source.fingerprints.values());
  return new Evaluations(body, (code, kind) => {
    // A generated statement may hold the user's code, as `const result = f();` does.
    const candidates = kind === "run" ? pathsIn(rootPath(code)) : [rootPath(code)];
    for (const { node } of candidates) {
      const fingerprint = tree.fingerprints.get(node)!;
      if (sourceFingerprints.has(fingerprint)) return fingerprint;
    }
    return undefined;
  });
}

/**
 * Walks the ejected function, and pairs each of its points with its _counterparts_: the points of the source that it
 * may stand for. There can be several, since all checks of a block have one fingerprint. For each outcome, one
 * counterpart must lead to the same evaluations as the point does. Returns the source offsets at which none does.
 */
function findDivergences(source: Evaluations, ejected: Evaluations): number[] {
  const offsets: number[] = [];
  const queuedCounterparts = new Map<Point, Set<Point>>();
  const queue = [{ point: ejected.start, counterparts: [source.start] }];

  function enqueue(point: Point, counterparts: Point[]): void {
    const queued = queuedCounterparts.get(point) ?? new Set();
    if (counterparts.every((counterpart) => queued.has(counterpart))) return;
    queuedCounterparts.set(point, new Set([...queued, ...counterparts]));
    queue.push({ point, counterparts });
  }

  // The loop also visits what it enqueues.
  for (const { point, counterparts } of queue) {
    for (const outcome of [true, false]) {
      const nextInEjected = ejected.after(point, outcome);
      const matches = counterparts
        .map((counterpart) => source.after(counterpart, outcome))
        .filter((nextInSource) => haveSameKeys(nextInSource, nextInEjected));
      if (matches.length === 0) offsets.push(counterparts[0]!.node.start!);

      for (const [fingerprint, nextPoints] of nextInEjected) {
        const nextCounterparts = [...new Set(matches.flatMap((nextInSource) => nextInSource.get(fingerprint)!))];
        for (const next of nextPoints) enqueue(next, nextCounterparts);
      }
    }
  }
  return offsets;
}

function haveSameKeys<Key>(first: ReadonlyMap<Key, unknown>, second: ReadonlyMap<Key, unknown>): boolean {
  return first.size === second.size && [...first.keys()].every((key) => second.has(key));
}
