// Copies the user's code for each generated statement that repeats it. Below, the second `ok` is a copy. A copy keeps
// the original's location, but not its comments.
//
//   if (ok /* so far */) {
//     load();
//   } repeat {
//     save();
//   }
//
// becomes
//
//   _repeat: {
//     if (ok /* so far */) {
//       load();
//     } else break _repeat;
//     if (ok) {
//       save();
//     }
//   }
import type * as t from "@babel/types";
import { fieldsOf, isChildKey, isNode, withoutParentheses, type Node } from "../syntax/nodes.ts";
import { setRange } from "./locations.ts";

/** Makes a deep copy. `replace` sees each node first. If it returns a node, that node is used instead of a copy. */
export function cloneNode<T extends Node>(node: T, replace?: (original: Node) => Node | undefined): T {
  const replacement = replace?.(node);
  if (replacement) return replacement as T;
  const { type, start, end, loc, range, extra } = node;
  // Avoid `{ ...node }`: V8 would give each copy a hidden class of its own, which slows all of Babel down.
  const copy: Record<string, unknown> = { type, start, end, loc };
  const fields = fieldsOf(node);
  for (const key of Object.keys(fields)) {
    if (!isChildKey(key)) continue;
    const value = fields[key];
    if (Array.isArray(value)) {
      copy[key] = value.map((item: unknown) => (isNode(item) ? cloneNode(item, replace) : item));
    } else {
      copy[key] = isNode(value) ? cloneNode(value, replace) : value;
    }
  }
  if (extra) copy.extra = { ...extra };
  return setRange(copy as T, range);
}

/** Copies a condition without its outer parentheses, since the generated `if (…)` has its own. */
export function cloneCondition(test: t.Expression): t.Expression {
  return cloneNode(withoutParentheses(test));
}
