// The value of a checkpoint, for a block that uses `try.result`.
import type * as t from "@babel/types";
import { withoutParentheses, type MarkedStatement, type Node } from "../syntax/nodes.ts";
import type { StepValue } from "./forms.ts";
import { withoutLabels } from "./kinds.ts";
import { mayBeAccessor, type Stability } from "./scope/stability.ts";
import { trailsIn, type Trail } from "./form-paths.ts";

/** Gives nothing for a statement without a value. `temporary` names a new constant. */
export function valueOf(
  mark: Trail<MarkedStatement>,
  isCaptured: boolean,
  stability: Stability,
  temporary: () => string,
): StepValue | undefined {
  const statement = withoutLabels(mark.node.body);
  const held = (variable?: string, isConstant = false): Pick<StepValue, "name" | "constant" | "variable"> => {
    const isRead = variable !== undefined && (isConstant || stability.holds(variable, mark));
    const constant = !isRead || isCaptured ? temporary() : undefined;
    const isNarrowed = isRead || (variable !== undefined && !stability.isAssignedByCondition(variable));
    return { name: isRead ? variable : constant!, constant, variable: isNarrowed ? variable : undefined };
  };

  if (statement.type === "ExpressionStatement") {
    const expression = withoutParentheses(statement.expression);
    if (expression.type === "Identifier") return { kind: "expression", statement, ...held(expression.name) };
    const target = expression.type === "AssignmentExpression" ? expression.left : undefined;
    // An accessor need not give back what it was given.
    return target?.type === "Identifier" && !mayBeAccessor(target.name, mark)
      ? { kind: "name", statement, target: target.name, ...held(target.name) }
      : { kind: "expression", statement, ...held() };
  }
  if (statement.type !== "VariableDeclaration" || statement.declarations.length > 1) return undefined;
  const { id, init } = statement.declarations[0]!;
  if (!init) return undefined;
  if (id.type !== "Identifier") {
    return { kind: "pattern", statement, holdsForm: trailsIn(mark).some(({ node }) => node === id), ...held() };
  }
  const isConstant = statement.kind !== "let" && statement.kind !== "var";
  return { kind: "name", statement, target: id.name, ...held(id.name, isConstant) };
}

/** The code that gives the value. */
export function expressionOf({ statement }: StepValue): t.Expression {
  return statement.type === "VariableDeclaration" ? statement.declarations[0]!.init! : statement.expression;
}

/** Whether it is a function or class without a name, which would take the name of our constant. */
export function isAnonymous(expression: Node): boolean {
  if (/^(Parenthesized|TSAs|TSSatisfies|TSNonNull|TypeCast)Expression$|^TSTypeAssertion$/.test(expression.type)) {
    return isAnonymous((expression as t.ParenthesizedExpression).expression);
  }
  return /^(ArrowFunction|Function|Class)Expression$/.test(expression.type) && !(expression as t.FunctionExpression).id;
}
