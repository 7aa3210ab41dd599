// Code of which it does not matter when it runs, as far as the syntax tells.
import type { Node } from "../syntax/nodes.ts";
import { ownerOf, type Path } from "./paths.ts";
import { bindingOf } from "./scope/bindings.ts";

/** Whether the exit only jumps, so that nothing can tell if it comes before or after a disposal or a `finally`. */
export function isBareExit([jump, ...more]: Node[], at: Path): boolean {
  if (!jump) return true;
  if (more.length > 0 || !/^(Break|Continue|Return)Statement$/.test(jump.type)) return false;
  if (jump.type !== "ReturnStatement" || !jump.argument) return true;
  const { node: owner } = ownerOf(at);
  const awaitsValue = "generator" in owner && owner.generator && owner.async;
  return !awaitsValue && isInert(jump.argument, at);
}

function isInert(node: Node | null, at: Path): boolean {
  switch (node?.type) {
    case "Identifier": {
      const binding = bindingOf(node.name, at);
      if (!binding) return node.name === "undefined";
      return binding.isFixed() && binding.declarations[0]!.start! < node.start!;
    }
    case "ArrayExpression":
      return node.elements.every((element) => isInert(element, at));
    case "ObjectExpression":
      return node.properties.every((one) => one.type === "ObjectProperty" && !one.computed && isInert(one.value, at));
    case "UnaryExpression":
      return node.argument.type === "NumericLiteral";
    case "ParenthesizedExpression":
    case "TSAsExpression":
      return isInert(node.expression, at);
    default:
      return !node || /^(TryResult|(Null|Boolean|Numeric|String)Literal)$/.test(node.type);
  }
}

const COLLECTION = /^(Readonly)?(Array|Map|Set)$/;

/** Whether the value is written as, or declared to be, a built-in collection, whose iterator has no `return`. */
export function hasNoCleanUp(iterable: Node, at: Path): boolean {
  if (iterable.type === "CallExpression" && iterable.callee.type === "MemberExpression") {
    const { object, property, computed } = iterable.callee;
    const isOfObject = !computed && isNamed(object, /^Object$/) && !bindingOf("Object", at);
    return isOfObject && isNamed(property, /^(keys|values|entries)$/);
  }
  if (iterable.type !== "Identifier") return iterable.type === "ArrayExpression";
  const annotation = bindingOf(iterable.name, at)?.declarations[0]!.typeAnnotation;
  if (annotation?.type !== "TSTypeAnnotation") return false;
  const type = annotation.typeAnnotation;
  if (type.type === "TSTypeReference") return isNamed(type.typeName, COLLECTION);
  return type.type === "TSTypeOperator" ? type.operator === "readonly" : /^TS(Array|Tuple)Type$/.test(type.type);
}

const isNamed = (node: Node, pattern: RegExp): boolean => node.type === "Identifier" && pattern.test(node.name);
