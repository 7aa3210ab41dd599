// With typed linting, two values are alike if the condition could tell a failure in both.
import type { Rule } from "eslint";
import type { Type } from "typescript";
import { spanOf, type Node } from "../../../text/tree.ts";
import { typedProgramOf } from "../imported-files.ts";
import { lintedNodeOf } from "../locations.ts";
import type { Demands, StepValues } from "./steps.ts";

/** Gives nothing without typed linting. */
export function byTypes(
  context: Rule.RuleContext,
  values: Node[],
  { properties, classes }: Demands,
): StepValues | undefined {
  const checker = typedProgramOf(context)?.getTypeChecker();
  if (!checker) return undefined;
  const { getTypeAtLocation } = context.sourceCode.parserServices as { getTypeAtLocation: (node: Rule.Node) => Type };
  // ESLint has no node for parentheses, and would give the one around them.
  const typeOf = (node: Node): Type =>
    node.type === "ParenthesizedExpression"
      ? typeOf(node.expression)
      : getTypeAtLocation(lintedNodeOf(context, spanOf(node)));
  const outcomeOf = (node: Node): Type => checker.getAwaitedType(typeOf(node)) ?? typeOf(node);

  /** Without `null`, `undefined` and `void`, which say nothing of a value's kind. */
  const membersOf = (type: Type): Type[] => {
    const present = checker.getBaseConstraintOfType(type)?.getNonNullableType() ?? type.getNonNullableType();
    const isEmpty = (one: Type): boolean => one === checker.getVoidType() || one === checker.getNeverType();
    return (present.isUnion() ? present.types : [present]).filter((one) => !isEmpty(one));
  };
  const isOf = (type: Type, base: Type): boolean =>
    (!!type.symbol && type.symbol === base.symbol) ||
    (type.isIntersection() ? type.types : (type.getBaseTypes() ?? [])).some((one) => isOf(one, base));
  const kindOf = (type: Type): unknown => type.symbol ?? checker.getBaseTypeOfLiteralType(type);

  /** An `error` that may be `null` is another thing than `console.error`. Gives nothing if there is no such property. */
  function mayBeMissing(type: Type, name: string): boolean | undefined {
    const found = membersOf(type).map((member) => checker!.getPropertyOfType(member, name));
    if (!found.some(Boolean)) return undefined;
    const types = found.map((one) => one && checker!.getTypeOfSymbol(one));
    return types.some((one) => !one || one.getNonNullableType() !== one);
  }

  const steps = values.map(outcomeOf);
  const kinds = new Set(steps.flatMap(membersOf).map(kindOf));
  const failures = classes.flatMap((one) =>
    typeOf(one)
      .getConstructSignatures()
      .map((signature) => signature.getReturnType()),
  );

  function isAlike(expression: Node): boolean {
    const type = outcomeOf(expression);
    const members = membersOf(type);
    if (type === checker!.getAnyType() || type === checker!.getUnknownType()) return false;
    if (properties.length > 0) {
      return properties.some((name) => {
        const own = mayBeMissing(type, name);
        return own !== undefined && steps.some((step) => mayBeMissing(step, name) === own);
      });
    }
    const fails = (member: Type): boolean => failures.some((failure) => isOf(member, failure));
    if (failures.length > 0) return type.isUnion() && members.some(fails);
    // A value that cannot be missing is not like steps that can.
    const isSameSort = steps.some((step) => step.isUnion() === type.isUnion());
    return isSameSort && members.some((member) => kinds.has(kindOf(member)));
  }

  const isPromise = (value: Node): boolean =>
    membersOf(typeOf(value)).some((member) => checker.getPropertyOfType(member, "then"));
  return { isAlike, isPromise };
}
