// Recognizes, from the syntax alone, code that has no effect and sees none, so that it does not matter when it runs.
// We call such code inert. In doubt, each function here answers false.
import type { Identifier } from "@babel/types";
import { nodePredicate, type Node } from "../syntax/nodes.ts";
import { ownerOf, pathTo, type Path } from "./paths.ts";
import { bindingOf } from "./scope/bindings.ts";
import { isGlobal } from "./scope/globals.ts";

const isAlwaysInert = nodePredicate("TryResult", "NullLiteral", "BooleanLiteral", "NumericLiteral", "StringLiteral");

/**
 * Whether the statements of an exit only jump, like `break;` or `return { ok: false };`, or are none at all. Nothing
 * can then tell whether they run before or after a disposal or a `finally`. Names are resolved at the node `at`.
 */
export function isBareExit(statements: Node[], at: Path): boolean {
  const [jump] = statements;
  if (!jump) return true;
  if (statements.length > 1) return false;
  if (jump.type === "BreakStatement" || jump.type === "ContinueStatement") return true;
  if (jump.type !== "ReturnStatement") return false;
  if (!jump.argument) return true;

  // In an async generator, `return value` awaits the value.
  const { node: owner } = ownerOf(at);
  const awaitsValue = "generator" in owner && owner.generator && owner.async;
  return !awaitsValue && isInert(jump.argument, at);
}

/** Whether the expression gives an equal value whenever it runs, and has no effect. `null` is a hole in an array. */
function isInert(node: Node | null, at: Path): boolean {
  if (!node) return true;
  switch (node.type) {
    case "Identifier": {
      const binding = bindingOf(node.name, at);
      if (!binding) return node.name === "undefined";
      // A variable that is declared further down may not be initialized yet.
      return binding.isFixed() && binding.declarations[0]!.start! < node.start!;
    }
    case "ArrayExpression":
      return node.elements.every((element) => isInert(element, at));
    case "ObjectExpression":
      return node.properties.every(
        (property) => property.type === "ObjectProperty" && !property.computed && isInert(property.value, at),
      );
    case "UnaryExpression":
      // Such as `-1` or `void 0`.
      return node.argument.type === "NumericLiteral";
    case "ParenthesizedExpression":
    case "TSAsExpression":
      return isInert(node.expression, at);
    default:
      return isAlwaysInert(node);
  }
}

const COLLECTION_NAME = /^(Readonly)?(Array|Map|Set)$/;
/** The methods, of a collection or of `Object`, that return a built-in collection or its iterator. */
const COLLECTION_METHOD = /^(concat|entries|filter|flat|keys|map|slice|toReversed|toSorted|values)$/;

/**
 * Whether the iterable is written as, or declared to be, an array, a `Map` or a `Set`: `[1, 2]`, `Object.keys(a)`, or a
 * variable `items: Item[]`. Their iterators have no `return` method, so leaving a `for … of` early runs no code.
 */
export function isBuiltInCollection(iterable: Node, at: Path): boolean {
  switch (iterable.type) {
    case "ArrayExpression":
      return true;
    case "NewExpression":
      return namesBuiltIn(iterable.callee, COLLECTION_NAME, at);
    case "TSAsExpression":
      return isBuiltInCollection(iterable.expression, at);
    case "CallExpression":
      return isCollectionMethod(iterable.callee, at);
    case "Identifier":
      return isCollectionVariable(iterable, at);
    default:
      return false;
  }
}

/** Whether calling `callee` gives a built-in collection or its iterator, like `Object.keys` or `[1, 2].map`. */
function isCollectionMethod(callee: Node, at: Path): boolean {
  if (callee.type !== "MemberExpression" || callee.computed) return false;
  if (!isIdentifierMatching(callee.property, COLLECTION_METHOD)) return false;
  return namesBuiltIn(callee.object, /^Object$/, at) || isBuiltInCollection(callee.object, at);
}

/** Whether the variable is annotated as a collection, or else starts as one and never changes. */
function isCollectionVariable(use: Identifier, at: Path): boolean {
  const binding = bindingOf(use.name, at);
  if (!binding) return false;
  const id = binding.declarations[0]!;
  if (id.typeAnnotation?.type === "TSTypeAnnotation") return isCollectionType(id.typeAnnotation.typeAnnotation, at);
  if (!binding.isFixed()) return false;

  const declarator = pathTo(binding.scope, id).parent!;
  if (declarator.node.type !== "VariableDeclarator") return false;
  const { init } = declarator.node;
  if (!init) return false;
  // Only an earlier declaration counts, so that the recursion ends for `const a = b, b = a;`.
  return init.end! < use.start! && isBuiltInCollection(init, declarator);
}

/** Whether the type is like `Set<A>`, `readonly A[]`, `A[]` or `[A, B]`. */
function isCollectionType(annotation: Node, at: Path): boolean {
  if (annotation.type === "TSTypeReference") return namesBuiltIn(annotation.typeName, COLLECTION_NAME, at);
  if (annotation.type === "TSTypeOperator") return annotation.operator === "readonly";
  return annotation.type === "TSArrayType" || annotation.type === "TSTupleType";
}

/** Whether the node is a name that matches `pattern`, and that the file does not shadow. */
function namesBuiltIn(node: Node, pattern: RegExp, at: Path): boolean {
  return isIdentifierMatching(node, pattern) && isGlobal(node.name, at);
}

function isIdentifierMatching(node: Node, pattern: RegExp): node is Identifier {
  return node.type === "Identifier" && pattern.test(node.name);
}
