// Lowers a marked statement: its check follows it. If `try.result` is used and no variable of the user's can serve for
// it, a constant holds the step's value. A pattern is then destructured only after the check.
//
//   break if try.result.error {
//     try const [user] = load();
//   }
//
// becomes
//
//   _breakIf: {
//     const _result = load();
//     if (_result.error) break _breakIf;
//     const [user] = _result;
//   }
import type * as t from "@babel/types";
import type { MarkForm, StepValue } from "../analysis/forms.ts";
import { isAnonymous } from "../analysis/values.ts";
import { emptyStatement, identifier, sequenceExpression, skipInCoverage, variableDeclaration } from "./build.ts";
import { buildCheck } from "./check.ts";
import { attachComments, hasCoverageHint, inheritComments } from "./comments.ts";
import type { TreeContext } from "./context.ts";
import { keywordLocation, type NodeLocation } from "./locations.ts";

/** Returns the statements that replace the mark, including its check. `body` is its statement, already lowered. */
export function lowerMark(
  context: TreeContext,
  { node, block, statement }: MarkForm,
  body: t.Statement[],
): t.Statement[] {
  // The block is missing only after an error, with `errorRecovery`.
  if (!block) return body;
  const value = block.values.get(node);
  const marker = keywordLocation(node, "try");
  const check = buildCheck(context, block, marker, value);
  if (!value?.constant) return [...body, check];

  const constantId = identifier(value.constant, marker);
  if (value.kind === "name") {
    // The statement stays, and the constant copies its variable: `x = f(); const _result = x;`.
    const copy = variableDeclaration("const", constantId, identifier(value.target, marker), marker);
    return [...body, skipInCoverage(copy), check];
  }

  const { beforeCheck, afterCheck } = splitAroundCheck(value, constantId, marker);
  inheritComments(body[0]!, [beforeCheck]);
  // A comment that makes coverage ignore the user's statement must cover both of its halves.
  if (hasCoverageHint(beforeCheck.leadingComments) || hasCoverageHint(statement.leadingComments)) {
    for (const generated of afterCheck) skipInCoverage(generated);
  }
  // In `label: try f()`, the label cannot stand on the new declaration, so it gets an empty statement. That is safe,
  // because an expression or a declaration contains no jump to the label.
  const hasLabel = statement !== node;
  const labelHolder = hasLabel ? [emptyStatement(marker)] : [];
  return [...labelHolder, beforeCheck, check, ...afterCheck];
}

/**
 * Rewrites a step so that a constant holds its value. `f();` becomes `const _result = f();` before the check.
 * `const { a } = f();` becomes the same, and `const { a } = _result;` after the check.
 */
function splitAroundCheck(
  { statement }: StepValue,
  constantId: t.Identifier,
  marker: NodeLocation,
): { beforeCheck: t.Statement; afterCheck: t.Statement[] } {
  const declareConstant = (value: t.Expression): t.Statement => {
    // `(undefined, () => {})` keeps an anonymous function or class from taking the constant's name.
    const init = isAnonymous(value) ? sequenceExpression([identifier("undefined", marker), value], value) : value;
    return variableDeclaration("const", constantId, init, statement);
  };
  if (statement.type === "ExpressionStatement") {
    return { beforeCheck: declareConstant(statement.expression), afterCheck: [] };
  }

  const declarator = statement.declarations[0]! as t.VariableDeclarator & { id: t.ObjectPattern };
  const { id: pattern, init } = declarator;
  attachComments(pattern, "leadingComments", declarator.leadingComments);
  attachComments(init!, "trailingComments", declarator.trailingComments);
  // The annotation describes the value before the check, so it moves to the constant.
  constantId.typeAnnotation = pattern.typeAnnotation;
  pattern.typeAnnotation = null;
  const destructuring = variableDeclaration(statement.kind, pattern, identifier(constantId.name, pattern), pattern);
  return { beforeCheck: declareConstant(init!), afterCheck: [destructuring] };
}
