// In `const [a, b] = [1, "x"]`, the pattern makes TypeScript infer a tuple. That is lost once a constant holds the
// value, so the value passes through an identity function whose type asks for the tuple. In the `lint` style:
//
//   break if !try.result {
//     try const [a, b] = [1, "x"];
//   }
//
// becomes
//
//   _breakIf: {
//     const _result = (((_value) => _value) as <T extends [unknown, unknown] | {} | null | undefined | void
//       ↪ = [unknown, unknown]>(_value: T) => T)([1, "x"]);
//     if (!_result) break _breakIf;
//     const [a, b] = _result;
//   }
import type * as t from "@babel/types";
import { someNode, type Node } from "../../../syntax/nodes.ts";
import type { Context } from "../../context.ts";
import { castCode } from "./cast.ts";
import { istanbulIgnore } from "./never-run.ts";

/**
 * Returns the code of the identity function, or `undefined` if the declarator needs none. Unlike the other hints, this
 * function does run. A `satisfies` would not do, since its type would also become the type argument of a generic call
 * in the value.
 */
export function tupleKeeper(context: Context, declarator: t.VariableDeclarator): string | undefined {
  if (context.style.typeHints === "none") return undefined;
  const shape = tupleShapeOf(declarator);
  if (!shape) return undefined;
  // The editor hides a signature whose parameter has a generated name.
  const parameter = context.names.fresh("value");
  // The constraint accepts any value, and makes a tuple of `[1, "x"]`. The default does so inside `join([1, "x"])`.
  const type = `<T extends ${shape} | {} | null | undefined | void = ${shape}>(${parameter}: T) => T`;
  return castCode(context, `(${istanbulIgnore(context)}(${parameter}) => ${parameter})`, type);
}

/**
 * Returns a type with a tuple wherever the pattern has an array: `{ a: [unknown] }` for `{ a: [b] }`. Returns
 * `undefined` if the pattern can make no tuple.
 */
export function tupleShapeOf({ id, init }: t.VariableDeclarator): string | undefined {
  // An annotation decides the type by itself.
  if ("typeAnnotation" in id && id.typeAnnotation) return undefined;
  if (!someNode(id, (node) => node.type === "ArrayPattern")) return undefined;
  if (!someNode(init!, (node) => node.type === "ArrayExpression")) return undefined;
  return patternShape(id);
}

/** `pattern` is `null` for a hole, as in `[, b]`. */
function patternShape(pattern: Node | null): string {
  switch (pattern?.type) {
    case "AssignmentPattern":
      return patternShape(pattern.left);
    case "ArrayPattern":
      return `[${pattern.elements.map(elementShape).join(", ")}]`;
    case "ObjectPattern": {
      const members: string[] = [];
      for (const property of pattern.properties) {
        if (property.type !== "ObjectProperty" || property.computed) continue;
        members.push(`${keyInTypeLiteral(property.key)}: ${patternShape(property.value)}`);
      }
      return `{ ${members.join(", ")} }`;
    }
    default:
      return "unknown";
  }
}

function elementShape(element: Node | null): string {
  return element?.type === "RestElement" ? "...unknown[]" : patternShape(element);
}

function keyInTypeLiteral(key: Node): string {
  if (key.type === "Identifier") return key.name;
  // The key is a string or a number.
  const quoted = JSON.stringify(String((key as t.StringLiteral).value));
  // In JavaScript the type stands in a comment, which a key such as `"*/*"` must not end.
  return quoted.replaceAll("*/", "*\\/");
}
