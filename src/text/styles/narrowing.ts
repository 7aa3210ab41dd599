// TypeScript remembers that `job.state === "done"` was false, and calls the next such test an error (TS2367, or TS2358
// for `instanceof`), although a call in between may have changed the value. We call such a reference "settled". It gets
// a cast wherever tsc reads the text without our help, as in the `eject` style:
//
//   break if job.state === "done" {
//     try load();
//     try save();
//   }
//
// becomes
//
//   steps: {
//     load();
//     if (job.state === "done") break steps;
//     save();
//     if ((job.state as unknown) === "done") break steps;
//   }
import { settledReferences } from "../../analysis/flow/settled-tests.ts";
import { spanOf, type Node } from "../../syntax/nodes.ts";
import type { Context } from "../context.ts";
import { copy, type Piece } from "../edits/edits.ts";

const settledByFile = new WeakMap<Context, Map<Node, Node[]>>();

/**
 * Adds a cast to each settled reference in `test`, which is the copy of a condition for the check or clause `site`. No
 * narrowing is lost, since the earlier test has already done it.
 */
export function castSettledReferences(context: Context, site: Node | undefined, test: Piece[]): Piece[] {
  if (!context.isTypeScript || !site) return test;
  let settledBySite = settledByFile.get(context);
  if (!settledBySite) {
    settledBySite = settledReferences(context.source.text, context.analysis.programPath);
    settledByFile.set(context, settledBySite);
  }
  let pieces = test;
  for (const reference of settledBySite.get(site) ?? []) pieces = castReference(pieces, reference);
  return pieces;
}

/** Returns `pieces` with `(reference as unknown)` where they copy `reference`. */
function castReference(pieces: Piece[], reference: Node): Piece[] {
  const { start, end } = spanOf(reference);
  return pieces.flatMap((piece) => {
    if (typeof piece === "string" || piece.kind !== "copy") return piece;
    if (piece.end <= start || piece.start >= end) return piece;
    const slice = (from: number, to: number): Piece => copy({ start: from, end: to }, piece.copies);
    // A reference that wraps over lines is spread over several pieces, so this one may hold only a part of it.
    const overlapStart = Math.max(start, piece.start);
    const overlapEnd = Math.min(end, piece.end);
    return [
      slice(piece.start, overlapStart),
      overlapStart === start ? "(" : "",
      slice(overlapStart, overlapEnd),
      overlapEnd === end ? " as unknown)" : "",
      slice(overlapEnd, piece.end),
    ];
  });
}
