// Gives each generated node a location in the source, which source maps and coverage reports use. Below, `_breakIf`
// has the location of the start of `break if`, and the generated `if` has that of the `try`.
//
//   break if stop {
//     try load();
//   }
//
// becomes
//
//   _breakIf: {
//     load();
//     if (stop) break _breakIf;
//   }
import type * as t from "@babel/types";
import type { Node } from "../syntax/nodes.ts";

/** Babel 8 can parse without `loc`, and `range` is there only with the parser's `ranges` option. */
export type NodeLocation = Pick<Node, "start" | "end" | "loc" | "range">;

/** Returns the location that reaches from the start of `first` to the start of `next`. */
export function locationUpTo(first: NodeLocation, next: NodeLocation): NodeLocation {
  const { start, loc, range } = first;
  return {
    start,
    end: next.start,
    loc: loc && { ...loc, end: next.loc!.start },
    range: range && [start!, next.start!],
  };
}

/** Returns the empty location at the start of `node`. */
export function locationAtStart(node: Node): NodeLocation {
  return keywordLocation(node, "");
}

/** Returns the empty location at the end of the given one. */
export function locationAtEnd({ end, loc, range }: NodeLocation): NodeLocation {
  return { start: end, end, loc: loc && { ...loc, start: loc.end }, range: range && [end!, end!] };
}

/** Returns the location of the keyword that starts `node`. Source maps and coverage map a check to that keyword. */
export function keywordLocation(node: Node, keyword: string): NodeLocation {
  const { start, loc, range } = node;
  const { length } = keyword;
  const end = start! + length;
  const keywordLoc = loc && {
    start: loc.start,
    end: { line: loc.start.line, column: loc.start.column + length, index: loc.start.index + length },
    filename: loc.filename,
    identifierName: loc.identifierName,
  };
  return { start, end, loc: keywordLoc, range: range && [start!, end] };
}

/** An identifier's location holds its name. A source map would give that name to any node with the same location. */
export function withoutIdentifierName({ start, end, loc, range }: NodeLocation): NodeLocation {
  return { start, end, loc: loc && { ...loc, identifierName: undefined }, range };
}

export function setLocation<T extends t.Node>(node: T, { start, end, loc, range }: NodeLocation): T {
  node.start = start;
  node.end = end;
  node.loc = loc;
  return setRange(node, range);
}

/**
 * Completes a node whose object literal already has `start`, `end` and `loc`. The nodes of a check are built this way
 * and not with `setLocation`, because V8 then stores those fields inside the object, and Babel reads them faster.
 */
export function setRange<T extends Node>(node: T, range: NodeLocation["range"]): T {
  if (range) node.range = range;
  return node;
}
