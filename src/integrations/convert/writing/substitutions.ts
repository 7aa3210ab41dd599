// Rewrites a guard's uses of its step's value.
import type { TextEdit } from "../../../text/index.ts";
import { pathsIn, rootPath, type Node, type SourceText } from "../../../text/tree.ts";
import type { Guard, ValuePart } from "../finding/guards.ts";

/** Replaces each use in `code`, which is the guard or a part of it. The edits are in order. */
export function substitutionEdits(
  source: SourceText,
  { substitutions }: Guard,
  code: Node,
  textFor: (part: ValuePart) => string,
): TextEdit[] {
  const edits: TextEdit[] = [];
  for (const { node, parent } of pathsIn(rootPath(code))) {
    const part = substitutions.get(node);
    if (!part || textFor(part) === source.slice(node)) continue;
    const isShorthand = parent?.node.type === "ObjectProperty" && parent.node.shorthand;
    const key = isShorthand ? `${source.slice(node)}: ` : "";
    edits.push({ start: node.start!, end: node.end!, text: key + textFor(part) });
  }
  return edits.sort((a, b) => a.start - b.start);
}

/** `value` is the text for the whole value: with "try.result", `error` becomes `try.result.error`. */
export function resultEdits(source: SourceText, guard: Guard, code: Node, value: string): TextEdit[] {
  return substitutionEdits(source, guard, code, ({ access }) => value + access);
}
