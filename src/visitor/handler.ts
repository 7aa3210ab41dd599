import type * as t from "@babel/types";
import type { Handler } from "../analysis/forms.ts";
import type { BreakIfStatement } from "../syntax/nodes.ts";
import { block, breakTo, declaration, identifier, keywordPlace, labeled, uncounted } from "./build.ts";
import { attach } from "./comments.ts";
import type { TreeContext } from "./context.ts";

/** Puts the handler after the `lowered` block, whose end jumps over it. */
export function withHandler(
  context: TreeContext,
  handler: Handler,
  statement: BreakIfStatement,
  lowered: t.Statement,
): t.Statement {
  const { node, skipLabel, value, needsScope } = handler;
  const { body } = node;
  const [head, marker] = [keywordPlace(statement, "break"), keywordPlace(node, "on")];
  if (skipLabel) statement.body.body.push(uncounted(breakTo(skipLabel, marker)));

  const statements: t.Statement[] = [lowered];
  if (value) {
    const [variable, constant] = [identifier(value.variable, marker), identifier(value.constant, marker)];
    statements.unshift(uncounted(declaration("let", identifier(value.variable, head), null, head)));
    statements.push(uncounted(declaration("const", constant, variable, marker)));
  }
  const own = needsScope || body.body.length === 0 ? [body] : body.body;
  for (const comments of [node.leadingComments, node.innerComments, body.leadingComments]) {
    attach(own[0]!, "leadingComments", comments);
  }
  const whole = block(context, [...statements, ...own], statement);
  return skipLabel ? labeled(skipLabel, whole, statement) : whole;
}
