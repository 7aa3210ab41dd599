// Decides what `try.result` is after each marked statement, and which variable holds it.
import type * as t from "@babel/types";
import { nodePredicate, withoutParentheses, type MarkedStatement, type Node } from "../syntax/nodes.ts";
import type { StepValue, ValueNames } from "./forms.ts";
import { withoutLabels } from "./kinds.ts";
import { mayBeAccessor, type Stability } from "./scope/stability.ts";
import { formPathsIn, type FormPath } from "./form-paths.ts";

/**
 * Returns the value of a marked statement, or `undefined` if it has none, like `try if (a) b();` or `try let a;`.
 * `isCaptured` says that a function in the condition uses `try.result`, which always takes a generated constant.
 * `newConstant` names such a constant.
 */
export function stepValueOf(
  mark: FormPath<MarkedStatement>,
  isCaptured: boolean,
  stability: Stability,
  newConstant: () => string,
): StepValue | undefined {
  /** For a value that no variable of the user's has. */
  function holdInConstant(): ValueNames {
    const constant = newConstant();
    return { name: constant, constant, variable: undefined };
  }

  /**
   * For a value that the user's `variable` has. The check reads that variable, unless the variable could change while
   * the check still needs the value. A generated constant then holds it.
   */
  function holdInVariable(variable: string, isReadOnly = false): ValueNames {
    if (isReadOnly || stability.keepsValue(variable, mark)) {
      return { name: variable, constant: isCaptured ? newConstant() : undefined, variable };
    }
    const constant = newConstant();
    return { name: constant, constant, variable: stability.isAssignedByCondition(variable) ? undefined : variable };
  }

  const statement = withoutLabels(mark.node.body);
  if (statement.type === "ExpressionStatement") {
    const expression = withoutParentheses(statement.expression);
    if (expression.type === "Identifier") return { kind: "expression", statement, ...holdInVariable(expression.name) };
    const target = expression.type === "AssignmentExpression" ? expression.left : undefined;
    // A getter need not return the value that its setter was given.
    if (target?.type === "Identifier" && !mayBeAccessor(target.name, mark)) {
      return { kind: "name", statement, target: target.name, ...holdInVariable(target.name) };
    }
    return { kind: "expression", statement, ...holdInConstant() };
  }

  if (statement.type !== "VariableDeclaration" || statement.declarations.length > 1) return undefined;
  const { id, init } = statement.declarations[0]!;
  if (!init) return undefined;
  if (id.type !== "Identifier") {
    const holdsForm = formPathsIn(mark).some(({ node }) => node === id);
    return { kind: "pattern", statement, holdsForm, ...holdInConstant() };
  }
  const isReadOnly = statement.kind !== "let" && statement.kind !== "var";
  return { kind: "name", statement, target: id.name, ...holdInVariable(id.name, isReadOnly) };
}

/**
 * Returns the expression that computes a step's value: `f()` for `try const a = f();`, `a = f()` for `try a = f();`.
 */
export function expressionOf({ statement }: StepValue): t.Expression {
  return statement.type === "VariableDeclaration" ? statement.declarations[0]!.init! : statement.expression;
}

const isParenthesesOrCast = nodePredicate(
  "ParenthesizedExpression",
  "TSAsExpression",
  "TSNonNullExpression",
  "TSSatisfiesExpression",
  "TSTypeAssertion",
  "TypeCastExpression",
);

/** Whether the expression is a function or class without a name. `const _result = () => {}` would name it "_result". */
export function isAnonymous(expression: Node): boolean {
  if (isParenthesesOrCast(expression)) return isAnonymous(expression.expression);
  if (expression.type === "FunctionExpression" || expression.type === "ClassExpression") return !expression.id;
  return expression.type === "ArrowFunctionExpression";
}
