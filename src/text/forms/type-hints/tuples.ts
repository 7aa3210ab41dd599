import type * as t from "@babel/types";
import { someNode, type Node } from "../../../syntax/nodes.ts";
import type { Context } from "../../context.ts";
import { cast } from "./cast.ts";
import { uncounted } from "./never-run.ts";

/**
 * An array pattern makes a tuple of an array literal in its value. Once a constant holds the value, only a call of this
 * function can do so: the context of a `satisfies` would also become the type argument of a generic call.
 */
export function tupleKeeper(context: Context, declarator: t.VariableDeclarator): string | undefined {
  const shape = context.style.typeHints !== "none" && tupleShapeOf(declarator);
  if (!shape) return undefined;
  // The editor shows no signature whose parameter has a name of ours.
  const value = context.names.fresh("value");
  // The constraint takes any value, and guides `[1, "x"]`. The default guides the argument of `join([1, "x"])`.
  const type = `<T extends ${shape} | {} | null | undefined | void = ${shape}>(${value}: T) => T`;
  return cast(context, `(${uncounted(context)}(${value}) => ${value})`, type);
}

/** A type with a tuple wherever the pattern has an array. Gives nothing if the pattern can make no tuple. */
export function tupleShapeOf({ id, init }: t.VariableDeclarator): string | undefined {
  const holds = (node: Node, type: Node["type"]): boolean => someNode(node, (part) => part.type === type);
  const isAnnotated = "typeAnnotation" in id && id.typeAnnotation;
  return !isAnnotated && holds(id, "ArrayPattern") && holds(init!, "ArrayExpression") ? typeFor(id) : undefined;
}

function typeFor(pattern: Node | null): string {
  switch (pattern?.type) {
    case "AssignmentPattern":
      return typeFor(pattern.left);
    case "ArrayPattern": {
      const elements = pattern.elements.map((one) => (one?.type === "RestElement" ? "...unknown[]" : typeFor(one)));
      return `[${elements.join(", ")}]`;
    }
    case "ObjectPattern": {
      const members = pattern.properties.flatMap((one) => {
        if (one.type !== "ObjectProperty" || one.computed) return [];
        const key =
          one.key.type === "Identifier" ? one.key.name : JSON.stringify(String((one.key as t.StringLiteral).value));
        // In JavaScript the type stands in a comment, which a key such as `"*/*"` must not end.
        return `${key.replaceAll("*/", "*\\/")}: ${typeFor(one.value)}`;
      });
      return `{ ${members.join(", ")} }`;
    }
    default:
      return "unknown";
  }
}
