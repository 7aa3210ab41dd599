// TypeScript remembers that `state.kind === "done"` was false, and calls the next such test an error (TS2367, TS2358),
// although a call in between may have changed it. Where it will read our copies unaided, such a test gets a cast.
import { spanOf, type Node } from "../../syntax/nodes.ts";
import type { Context } from "../context.ts";
import { copy, type Piece } from "../edits/edits.ts";
import { settledReferences } from "../../analysis/flow/settled-tests.ts";

const settledByFile = new WeakMap<Context, Map<Node, Node[]>>();

/** Casts the references whose test is settled at `site`. No narrowing is lost, since the earlier test has done it. */
export function withCasts(context: Context, site: Node | undefined, pieces: Piece[]): Piece[] {
  if (!context.isTypeScript || !site) return pieces;
  const { source, analysis } = context;
  if (!settledByFile.has(context)) {
    settledByFile.set(context, settledReferences(source.text, analysis.trail));
  }
  return (settledByFile.get(context)!.get(site) ?? []).reduce(cast, pieces);
}

function cast(pieces: Piece[], reference: Node): Piece[] {
  const { start, end } = spanOf(reference);
  return pieces.flatMap((piece) => {
    if (typeof piece === "string" || piece.kind !== "copy" || piece.end <= start || piece.start >= end) return piece;
    const part = (from: number, to: number): Piece => copy({ start: from, end: to }, piece.copies);
    // A reference that wraps is spread over several pieces.
    const [from, to] = [Math.max(start, piece.start), Math.min(end, piece.end)];
    return [
      part(piece.start, from),
      from === start ? "(" : "",
      part(from, to),
      to === end ? " as unknown)" : "",
      part(to, piece.end),
    ];
  });
}
