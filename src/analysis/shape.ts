import type { Node } from "../syntax/nodes.ts";

const LAYOUT_KEYS = new Set(["start", "end", "loc", "range", "extra", "shorthand"]);
const NONE = new Set<Node>();

/** The same text for code that differs only in layout, quotes and comments. `results` count as `try.result`. */
export function shapeOf(code: Node | Node[], results: Set<Node> = NONE): string {
  function shape(value: unknown): string {
    if (typeof value !== "object" || value === null) return JSON.stringify(value ?? null);
    if (Array.isArray(value)) return `[${value.map(shape).join()}]`;
    const node = value as Node;
    if (node.type === "TryResult" || results.has(node)) return "try.result";
    if (node.type === "ParenthesizedExpression") return shape(node.expression);
    if (node.type === "JSXText") return shape(node.value.replace(/\n[ \t]*/g, "\n"));
    const keys = Object.keys(node).filter((key) => !LAYOUT_KEYS.has(key));
    const fields = keys.sort().map((key) => `${key}:${shape(node[key as keyof Node])}`);
    return `{${fields.join()}}`;
  }
  return shape(code);
}
