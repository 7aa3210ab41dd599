import type * as t from "@babel/types";
import { fieldsOf, isChildKey, isNode, type Node } from "../syntax/nodes.ts";
import { endOf, placed, uncounted, type Place } from "./build.ts";
import type { TreeContext } from "./context.ts";

/** By hole: what replaces it. For a hole that is a label, the function receives the statement under it. */
type Fillings = Record<string, (statement?: t.Statement) => Node | Node[]>;

const COUNTED = /(Statement|Declaration|(Function|Logical|Conditional)Expression)$/;

/** Turns the code of a scaffold into nodes at one place. Coverage counts only those that hold code of the user's. */
export function fillScaffold(context: TreeContext, code: string, at: Place, fillings: Fillings): t.Statement[] {
  let filledHoles = 0;
  function fill(node: unknown): unknown {
    if (Array.isArray(node)) return node.flatMap(fill);
    if (!isNode(node)) return node;

    const named =
      node.type === "ExpressionStatement" ? node.expression : node.type === "LabeledStatement" ? node.label : node;
    const filling = named.type === "Identifier" && named.name.startsWith("$") && fillings[named.name];
    if (filling) {
      filledHoles++;
      return filling(node.type === "LabeledStatement" ? (fill(node.body) as t.Statement) : undefined);
    }

    const before = filledHoles;
    const entries = Object.entries(fieldsOf(node)).filter(([key]) => isChildKey(key));
    const fields = Object.fromEntries(entries.map(([key, value]) => [key, fill(value)]));
    const copy = placed({ type: node.type, ...fields } as t.Node, at);
    // ESLint's rules take for granted that some token comes before a function's body.
    if (copy.type === "FunctionExpression") placed(copy.body, endOf(at));
    return filledHoles === before && COUNTED.test(node.type) ? uncounted(copy) : copy;
  }
  return fill(context.parseStatements(code)) as t.Statement[];
}
