// A check reads `try.result.error` where the guard read the `error` of `const { data, error } = load()`. That is the
// same only for *plain data*: a value that runs no code when it is read, and that cannot fail to be destructured. A
// getter would run at another time, and `try.result[0]` means nothing for a value that is only iterable.
import type { BindingPattern, Node, ObjectBindingPattern, Symbol as TypeScriptSymbol, Type } from "typescript";
import { isBindingPattern, typedNodesIn } from "./nodes.ts";
import type { TypedText } from "./typed-project.ts";

/** Returns a test for whether the pattern at a source offset, with those nested in it, takes only plain data apart. */
export function createPlainDataTest({ ts, checker, file, toSource }: TypedText): (offset: number) => boolean {
  const { SyntaxKind, TypeFlags } = ts;
  // Without `strictNullChecks`, no type says that a value may be null, and `getNonNullableType` changes nothing.
  const nullType = checker.getNullType();
  if (checker.getNonNullableType(nullType) === nullType) return () => false;

  const patternsIn = (root: Node): BindingPattern[] =>
    [...typedNodesIn(root)].filter((node) => isBindingPattern(ts, node));

  function membersOf(type: Type): Type[] {
    if (type.flags & TypeFlags.TypeParameter) {
      return membersOf(checker.getBaseConstraintOfType(type) ?? checker.getAnyType());
    }
    // TypeScript 7 has a method for the members, and the others have a field.
    const union = type as Type & { types: Type[]; getTypes?: () => Type[] };
    return type.flags & TypeFlags.Union ? (union.getTypes?.() ?? union.types) : [type];
  }

  function hasGetter(property: TypeScriptSymbol): boolean {
    return property.declarations?.some(({ kind }) => kind === SyntaxKind.GetAccessor) ?? false;
  }

  function readsNoGetter(pattern: ObjectBindingPattern, type: Type): boolean {
    const getters = checker.getPropertiesOfType(type).filter(hasGetter);
    return pattern.elements.every(({ propertyName, name, dotDotDotToken }) => {
      const key = propertyName ?? name;
      if (key.kind === SyntaxKind.ComputedPropertyName) return false;
      return !getters.some((getter) => dotDotDotToken || getter.name === (key as { text: string }).text);
    });
  }

  function takesPlainData(pattern: BindingPattern): boolean {
    return membersOf(checker.getTypeAtLocation(pattern)).every((type) => {
      if (pattern.kind === SyntaxKind.ArrayBindingPattern) {
        return checker.isArrayType(type) || checker.isTupleType(type);
      }
      const isObject = (type.flags & (TypeFlags.Object | TypeFlags.Intersection)) !== 0;
      return isObject && readsNoGetter(pattern, type);
    });
  }

  const patterns = patternsIn(file);
  const patternsByOffset = new Map(patterns.map((node) => [toSource.offset(node.getStart(file), "start"), node]));
  return (offset) => {
    const pattern = patternsByOffset.get(offset);
    return pattern !== undefined && patternsIn(pattern).every(takesPlainData);
  };
}
