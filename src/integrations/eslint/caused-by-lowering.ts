// Recognizes lint messages that point at the user's code, but complain of what lowering has put around that code.
import type { Expression } from "@babel/types";
import { hasLineBreak, type Span } from "../../text/index.ts";
import { spanOf, withoutParentheses, type Form } from "../../text/tree.ts";
import type { Message } from "./directives.ts";
import type { LintedFile } from "./linted-file.ts";

/** `({`, `(function` or `(class`. An expression statement that starts so needs those parentheses. */
const NEEDS_PARENTHESES = /^\(\s*(\{|(async\s+)?function\b|class\b)/;

const isStrictlyWithin = ({ start, end }: Span, offset: number): boolean => start < offset && offset < end;

/** Returns the `load()` of `try load();` if lowering captures its value, as in `const _result = load();`. */
function capturedStepExpression(form: Form): Expression | undefined {
  const value = form.kind === "mark" ? form.block?.values.get(form.node) : undefined;
  return value?.kind === "expression" ? value.statement.expression : undefined;
}

/** The parts of an expression that can give it its value, as `b()` does in `a && b()`. */
function valueBranchesOf(expression: Expression): Expression[] {
  switch (expression.type) {
    case "ParenthesizedExpression":
      return valueBranchesOf(expression.expression);
    case "SequenceExpression":
      return valueBranchesOf(expression.expressions.at(-1)!);
    case "LogicalExpression":
      return valueBranchesOf(expression.right);
    case "ConditionalExpression":
      return [...valueBranchesOf(expression.consequent), ...valueBranchesOf(expression.alternate)];
    default:
      return [expression];
  }
}

/** Whether the rule would not have reported the source as it is written. The span is the message's, in the source. */
export function isCausedByLowering(
  { analyzed, source, lowered }: LintedFile,
  { ruleId, message }: Message,
  { start, end }: Span,
): boolean {
  const { forms } = analyzed.analysis;
  const ruleWithoutPlugin = ruleId?.split("/").at(-1);
  switch (ruleWithoutPlugin) {
    // Lowering changes how deeply the code in a form is nested.
    case "indent":
    case "indent-legacy":
      return forms.some(({ node }) => isStrictlyWithin(spanOf(node), start));
    // Lowering adds statements to the first line of a form.
    case "max-statements-per-line":
      return forms.some(
        ({ node }) => spanOf(node).start <= start && !hasLineBreak(source.slice(spanOf(node).start, start)),
      );
    // Without its keyword, `try;` is a stray semicolon.
    case "no-extra-semi":
    case "semi-spacing":
    case "semi-style":
      return forms.some(({ kind, node }) => kind === "mark" && spanOf(node.body).start === start);
    // `try a.b = c;` becomes `const _result = a.b = c;`.
    case "no-multi-assign":
      return forms
        .map(capturedStepExpression)
        .some((captured) => captured && withoutParentheses(captured).start === start);
    // In the source the step is a statement of its own, which may well have the type `void`.
    case "no-confusing-void-expression":
      return forms
        .map(capturedStepExpression)
        .filter((captured) => captured !== undefined)
        .flatMap(valueBranchesOf)
        .some((branch) => branch.start === start && branch.end === end);
    // The parentheses of `try ({ a } = b);` are needless only after `const _result =`.
    case "no-extra-parens":
      return (
        NEEDS_PARENTHESES.test(source.slice(start)) &&
        forms.some((form) => capturedStepExpression(form)?.start === start)
      );
    // The constants that hold the steps' values stand among the user's declarations.
    case "one-var":
      return (
        message.startsWith("Combine") &&
        forms.some(
          (form) => form.kind === "breakIf" && form.values.size > 0 && isStrictlyWithin(spanOf(form.node), start),
        )
      );
    // The message is about a generated name, such as `_result`.
    case "camelcase":
    case "id-denylist":
    case "id-length":
    case "id-match":
    case "no-underscore-dangle":
      return lowered.names.occurIn(message);
    default:
      return false;
  }
}
