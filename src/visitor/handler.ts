import type * as t from "@babel/types";
import type { Handler } from "../analysis/forms.ts";
import type { BreakIfStatement } from "../syntax/nodes.ts";
import { block, breakTo, declaration, identifier, keywordPlace, labeled, uncounted } from "./build.ts";
import { attach } from "./comments.ts";
import type { TreeContext } from "./context.ts";

/** Those around `on break`, up to the brace. They speak of the whole handler. */
export function commentsOnHandler({ node }: Handler): t.Comment[] {
  return [node.leadingComments, node.innerComments, node.body.leadingComments].flatMap((comments) => comments ?? []);
}

/** Puts the handler after the `lowered` block, whose end jumps over it. */
export function withHandler(
  context: TreeContext,
  handler: Handler,
  statement: BreakIfStatement,
  lowered: t.Statement,
): t.Statement {
  const { node, skipLabel, value, needsScope } = handler;
  const { body } = node;
  const [head, marker] = [keywordPlace(statement, ""), keywordPlace(node, "on")];
  if (skipLabel) statement.body.body.push(uncounted(breakTo(skipLabel, marker)));

  const comments = commentsOnHandler(handler);
  attach(body, "leadingComments", comments);
  const keepsBraces = needsScope || body.body.length === 0 || comments.length > 0;
  const statements: t.Statement[] = [lowered];
  if (value) {
    const [variable, constant] = [identifier(value.variable, marker), identifier(value.constant, marker)];
    statements.unshift(uncounted(declaration("let", identifier(value.variable, head), null, head)));
    body.body.unshift(uncounted(declaration("const", constant, variable, marker)));
  }
  const whole = block(context, [...statements, ...(keepsBraces ? [body] : body.body)], statement);
  return skipLabel ? labeled(skipLabel, whole, statement) : whole;
}
