// Serializes syntax trees, so that two pieces of code can be compared as strings.
import { isNode, type Node } from "../syntax/nodes.ts";

/** The fields that say only where and how a node was written. */
const LAYOUT_KEYS = new Set(["start", "end", "loc", "range", "extra"]);

/** Is called for each node. Returns the finished string for it, or the node to serialize: the same or another one. */
export type ShapeRule = (node: Node) => string | Node;

/**
 * Returns the same string for code that differs only in layout, parentheses, quotes and comments, such as `f('a')` and
 * `(f)( "a" )`. With a `rule`, a caller can ignore more differences.
 */
export function shapeOf(code: Node | Node[], rule: ShapeRule = (node) => node): string {
  function serialize(value: unknown): string {
    if (typeof value !== "object" || value === null) return JSON.stringify(value);
    if (Array.isArray(value)) return `[${value.map(serialize).join()}]`;
    // An object that is no node, such as the `value` of a template element, skips the rule.
    const node = isNode(value) ? rule(value) : (value as Node);
    if (typeof node === "string") return node;
    if (node.type === "ParenthesizedExpression") return serialize(node.expression);
    // JSX ignores the indentation of its text.
    if (node.type === "JSXText") return serialize(node.value.replace(/\n[ \t]*/g, "\n"));

    const fields = Object.entries(node).filter(([key, field]) => !LAYOUT_KEYS.has(key) && field != null);
    const serializedFields = fields.map(([key, field]) => `${key}:${serialize(field)}`);
    return `{${serializedFields.sort().join()}}`;
  }
  return serialize(code);
}
