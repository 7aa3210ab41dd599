// Findings that stand in the user's text, but are about what lowering has put around it.
import type { Expression } from "@babel/types";
import { hasLineBreak, type Span } from "../../text/index.ts";
import { spanOf, withoutParentheses, type Form } from "../../text/tree.ts";
import type { Message } from "./directives.ts";
import type { LintedFile } from "./linted-file.ts";

/** What an expression statement cannot start with. */
const NEEDS_PARENTHESES = /^\(\s*(\{|(async\s+)?function\b|class\b)/;

const isAround = ({ start, end }: Span, offset: number): boolean => start < offset && offset < end;

/** The expression of a step that has become the value of a constant. */
function heldExpression(form: Form): Expression | undefined {
  const value = form.kind === "mark" ? form.block?.values.get(form.node) : undefined;
  return value?.kind === "expression" ? value.statement.expression : undefined;
}

/** The parts of an expression that can give it its value, as `b()` does in `a && b()`. */
function resultsOf(expression: Expression): Expression[] {
  switch (expression.type) {
    case "ParenthesizedExpression":
      return resultsOf(expression.expression);
    case "SequenceExpression":
      return resultsOf(expression.expressions.at(-1)!);
    case "LogicalExpression":
      return resultsOf(expression.right);
    case "ConditionalExpression":
      return [...resultsOf(expression.consequent), ...resultsOf(expression.alternate)];
    default:
      return [expression];
  }
}

/** The span is the finding's, in the source. */
export function isCausedByLowering(
  { reading, source, lowered }: LintedFile,
  { ruleId, message }: Message,
  { start, end }: Span,
): boolean {
  const { forms } = reading.analysis;
  switch (ruleId?.split("/").at(-1)) {
    case "indent":
    case "indent-legacy":
      return forms.some(({ node }) => isAround(spanOf(node), start));
    case "max-statements-per-line":
      return forms.some(
        ({ node }) => spanOf(node).start <= start && !hasLineBreak(source.slice(spanOf(node).start, start)),
      );
    // Without its keyword, `try;` is a stray semicolon.
    case "no-extra-semi":
    case "semi-spacing":
    case "semi-style":
      return forms.some(({ kind, node }) => kind === "mark" && spanOf(node.body).start === start);
    case "no-multi-assign":
      return forms.map(heldExpression).some((held) => held && withoutParentheses(held).start === start);
    // In the source, the step is a statement of its own.
    case "no-confusing-void-expression":
      return forms
        .flatMap((form) => heldExpression(form) ?? [])
        .flatMap(resultsOf)
        .some((result) => result.start === start && result.end === end);
    case "no-extra-parens":
      return NEEDS_PARENTHESES.test(source.slice(start)) && forms.some((form) => heldExpression(form)?.start === start);
    // The constants that hold the steps' values stand among the user's declarations.
    case "one-var":
      return (
        message.startsWith("Combine") &&
        forms.some((form) => form.kind === "breakIf" && form.values.size > 0 && isAround(spanOf(form.node), start))
      );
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
