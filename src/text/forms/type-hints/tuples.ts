import type * as t from "@babel/types";
import { someNode, type Node } from "../../../syntax/nodes.ts";
import type { Context } from "../../context.ts";
import { cast } from "./cast.ts";

/**
 * An array pattern makes a tuple of an array literal in its value. Once a constant holds the value, only a call of this
 * function can do so: the context of a `satisfies` would also become the type argument of a generic call.
 */
export function tupleKeeper(context: Context, declarator: t.VariableDeclarator): string | undefined {
  const type = context.style.typeHints !== "none" && tupleContextOf(declarator, "{} | null | undefined | void");
  if (!type) return undefined;
  // The editor shows no signature whose parameter has a name of ours.
  const value = context.names.fresh("value");
  return cast(context, `((${value}) => ${value})`, `<T extends ${type}>(${value}: T) => T`);
}

/** Gives nothing if the pattern can make no tuple. `anything` is a union that takes any value. */
export function tupleContextOf({ id, init }: t.VariableDeclarator, anything: string): string | undefined {
  const holds = (node: Node, type: Node["type"]): boolean => someNode(node, (part) => part.type === type);
  const isAnnotated = "typeAnnotation" in id && id.typeAnnotation;
  return !isAnnotated && holds(id, "ArrayPattern") && holds(init!, "ArrayExpression")
    ? contextOf(id, anything)
    : undefined;
}

/** A type that any value fits, and that has a tuple wherever the pattern has an array. */
function contextOf(pattern: Node | null, anything: string): string {
  const orAnything = (shape: string): string => `${shape} | ${anything}`;
  switch (pattern?.type) {
    case "AssignmentPattern":
      return contextOf(pattern.left, anything);
    case "ArrayPattern": {
      const elements = pattern.elements.map((one) =>
        one?.type === "RestElement" ? "...unknown[]" : contextOf(one, anything),
      );
      return orAnything(`[${elements.join(", ")}]`);
    }
    case "ObjectPattern": {
      const members = pattern.properties.flatMap((one) => {
        if (one.type !== "ObjectProperty" || one.computed) return [];
        const key =
          one.key.type === "Identifier" ? one.key.name : JSON.stringify(String((one.key as t.StringLiteral).value));
        return `${key}: ${contextOf(one.value, anything)}`;
      });
      return orAnything(`{ ${members.join(", ")} }`);
    }
    default:
      return "unknown";
  }
}
