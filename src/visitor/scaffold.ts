import type * as t from "@babel/types";
import { fieldsOf, isChildKey, isNode, type Node } from "../syntax/nodes.ts";
import type { Host } from "./host.ts";

/** By hole: what replaces it. For a hole that is a label, the function receives the statement under it. */
type Fillings = Record<string, (statement?: t.Statement) => Node | Node[]>;

const POSITION_KEYS = new Set(["start", "end"]);

/** Turns code from iteration.ts into nodes that have no position, so that coverage leaves them out. */
export function fillScaffold(host: Host, code: string, fillings: Fillings): t.Statement[] {
  function fill(node: unknown): unknown {
    if (Array.isArray(node)) return node.flatMap(fill);
    if (!isNode(node)) return node;

    const named =
      node.type === "ExpressionStatement" ? node.expression : node.type === "LabeledStatement" ? node.label : node;
    const filling = named.type === "Identifier" && named.name.startsWith("$") && fillings[named.name];
    if (filling) return filling(node.type === "LabeledStatement" ? (fill(node.body) as t.Statement) : undefined);

    const entries = Object.entries(fieldsOf(node)).filter(([key]) => isChildKey(key) && !POSITION_KEYS.has(key));
    return Object.fromEntries(entries.map(([key, value]) => [key, fill(value)]));
  }
  return fill(host.parseStatements(code)) as t.Statement[];
}
