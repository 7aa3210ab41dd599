// Code of which it does not matter when it runs, as far as the syntax tells.
import type { Identifier } from "@babel/types";
import type { Node } from "../syntax/nodes.ts";
import { ownerOf, pathTo, type Path } from "./paths.ts";
import { bindingOf } from "./scope/bindings.ts";
import { isGlobal } from "./scope/globals.ts";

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
const KEEPS_COLLECTION = /^(concat|entries|filter|flat|keys|map|slice|toReversed|toSorted|values)$/;

/** Whether the value is written as, or declared to be, a built-in collection, whose iterator has no `return`. */
export function hasNoCleanUp(iterable: Node, at: Path): boolean {
  if (iterable.type === "NewExpression") return isBuiltIn(iterable.callee, COLLECTION, at);
  if (iterable.type === "TSAsExpression") return hasNoCleanUp(iterable.expression, at);
  if (iterable.type === "CallExpression" && iterable.callee.type === "MemberExpression") {
    const { object, property, computed } = iterable.callee;
    return (
      !computed &&
      isNamed(property, KEEPS_COLLECTION) &&
      (isBuiltIn(object, /^Object$/, at) || hasNoCleanUp(object, at))
    );
  }
  const binding = iterable.type === "Identifier" ? bindingOf(iterable.name, at) : undefined;
  if (!binding) return iterable.type === "ArrayExpression";

  const name = binding.declarations[0]!;
  if (name.typeAnnotation?.type === "TSTypeAnnotation") return isCollectionType(name.typeAnnotation.typeAnnotation, at);
  const declarator = binding.isFixed() ? pathTo(binding.scope, name).parent! : undefined;
  const init = declarator?.node.type === "VariableDeclarator" && declarator.node.init;
  // Only an earlier declaration counts, so that a circle of them ends.
  return !!init && init.end! < iterable.start! && hasNoCleanUp(init, declarator);
}

function isCollectionType(type: Node, at: Path): boolean {
  if (type.type === "TSTypeReference") return isBuiltIn(type.typeName, COLLECTION, at);
  return type.type === "TSTypeOperator" ? type.operator === "readonly" : /^TS(Array|Tuple)Type$/.test(type.type);
}

function isBuiltIn(node: Node, pattern: RegExp, at: Path): boolean {
  return isNamed(node, pattern) && isGlobal(node.name, at);
}

const isNamed = (node: Node, pattern: RegExp): node is Identifier =>
  node.type === "Identifier" && pattern.test(node.name);
