// Finds the calls that should be steps, with typed linting. A value is like a step's if the block's condition could
// detect a failure in both, so that dropping the value may hide a failure.
import type { Rule } from "eslint";
import type { Type, TypeChecker } from "typescript";
import { spanOf, type Node } from "../../../text/tree.ts";
import { typedProgramOf } from "../imported-files.ts";
import { lintedNodeOf } from "../locations.ts";
import type { ResultUsage, StepMatcher } from "./steps.ts";

/** `values` are the expressions of the block's steps. Returns `undefined` without typed linting. */
export function createTypeMatcher(
  context: Rule.RuleContext,
  values: Node[],
  usage: ResultUsage,
): StepMatcher | undefined {
  const checker = typedProgramOf(context)?.getTypeChecker();
  if (!checker) return undefined;
  const { getTypeAtLocation } = context.sourceCode.parserServices as { getTypeAtLocation: (node: Rule.Node) => Type };
  function typeOf(node: Node): Type {
    // ESLint has no node for parentheses, and would give the node around them.
    if (node.type === "ParenthesizedExpression") return typeOf(node.expression);
    return getTypeAtLocation(lintedNodeOf(context, spanOf(node)));
  }
  const awaitedTypeOf = (node: Node): Type => checker.getAwaitedType(typeOf(node)) ?? typeOf(node);
  /** Returns a key that `Box<A>` shares with `Box<B>`, and `"a"` with `string`. */
  const typeFamilyOf = (type: Type): unknown => type.symbol ?? checker.getBaseTypeOfLiteralType(type);

  const stepTypes = values.map(awaitedTypeOf);
  const stepFamilies = new Set(stepTypes.flatMap((type) => nonNullMembersOf(checker, type)).map(typeFamilyOf));
  const failureTypes = usage.classes
    .flatMap((classNode) => typeOf(classNode).getConstructSignatures())
    .map((signature) => signature.getReturnType());

  /**
   * Whether `type` has the property as surely as some step does: both always, or both only sometimes. So steps whose
   * `error` may be `null` are unlike `console`, whose `error` is always there.
   */
  const hasPropertyLikeAStep = (type: Type, name: string): boolean => {
    const presence = propertyPresence(checker, type, name);
    return presence !== "never" && stepTypes.some((step) => propertyPresence(checker, step, name) === presence);
  };
  const isFailure = (type: Type): boolean => failureTypes.some((failure) => derivesFrom(type, failure));

  const isAlike = (expression: Node): boolean => {
    const type = awaitedTypeOf(expression);
    const members = nonNullMembersOf(checker, type);
    if (type === checker.getAnyType() || type === checker.getUnknownType()) return false;
    // The condition is like `try.result.error`.
    if (usage.properties.length > 0) return usage.properties.some((name) => hasPropertyLikeAStep(type, name));
    // The condition is like `try.result instanceof Error`. A call that can fail gives a union such as `Data | Error`.
    // One that always gives an `Error` only builds it.
    if (failureTypes.length > 0) return type.isUnion() && members.some(isFailure);
    // The condition is like `!try.result`. A plain `User` cannot be missing, so it is unlike steps of `User | null`.
    // So the type and some step must both be unions, or both not be.
    const agreesOnUnion = stepTypes.some((step) => step.isUnion() === type.isUnion());
    return agreesOnUnion && members.some((member) => stepFamilies.has(typeFamilyOf(member)));
  };

  const isPromise = (value: Node): boolean =>
    nonNullMembersOf(checker, typeOf(value)).some((member) => checker.getPropertyOfType(member, "then"));
  return { isAlike, isPromise };
}

/**
 * Returns the members of a union, or the type itself. `null`, `undefined`, `void` and `never` are left out, since they
 * say nothing about the kind of a value.
 */
function nonNullMembersOf(checker: TypeChecker, type: Type): Type[] {
  const nonNullType = checker.getBaseConstraintOfType(type)?.getNonNullableType() ?? type.getNonNullableType();
  const members = nonNullType.isUnion() ? nonNullType.types : [nonNullType];
  return members.filter((member) => member !== checker.getVoidType() && member !== checker.getNeverType());
}

/** Whether `type` is `base`, extends it, or is an intersection with such a type. */
function derivesFrom(type: Type, base: Type): boolean {
  if (type.symbol && type.symbol === base.symbol) return true;
  const parents = type.isIntersection() ? type.types : (type.getBaseTypes() ?? []);
  return parents.some((parent) => derivesFrom(parent, base));
}

/**
 * Returns whether values of `type` have the property. That is "sometimes" if the property may be `null` or `undefined`,
 * or if only some members of a union have it.
 */
function propertyPresence(checker: TypeChecker, type: Type, name: string): "never" | "sometimes" | "always" {
  const properties = nonNullMembersOf(checker, type).map((member) => checker.getPropertyOfType(member, name));
  if (!properties.some(Boolean)) return "never";
  const propertyTypes = properties.map((property) => (property ? checker.getTypeOfSymbol(property) : undefined));
  const mayBeMissing = propertyTypes.some(
    (propertyType) => !propertyType || propertyType.getNonNullableType() !== propertyType,
  );
  return mayBeMissing ? "sometimes" : "always";
}
