import type * as t from "@babel/types";
import type { BreakIfForm } from "../analysis/forms.ts";
import { statementsOf, type Node } from "../syntax/nodes.ts";
import { keywordPlace, labeled } from "./build.ts";
import { check } from "./check.ts";
import { attach, commentsIn, passTrailingComments } from "./comments.ts";
import { withHandler } from "./handler.ts";
import type { TreeContext } from "./context.ts";

/** Expects the statements of the block to be lowered already, with the step markers still among them. */
export function lowerBreakIf(context: TreeContext, form: BreakIfForm): t.Statement[] {
  const { node, label, steps, checkedStatements } = form;
  const { body } = node;
  if (steps.length > 0) body.body = replaceStepMarkers(context, form);
  attach(body, "leadingComments", [...(node.innerComments ?? []), ...commentsIn(node.test)]);
  node.innerComments = null;
  const block = checkedStatements.length > 0 ? labeled(label, body, node) : body;
  return [form.handler ? withHandler(context, form.handler, node, block) : block];
}

function replaceStepMarkers(context: TreeContext, form: BreakIfForm): t.Statement[] {
  const { node, steps } = form;
  const statements: t.Statement[] = [];
  let stepIndex = steps[0]!.marker ? -1 : 0;
  let markerComments: t.Comment[] = [];

  function endStep(): void {
    const step = steps[stepIndex++];
    if (!step?.checked) return;
    const stepCheck = check(context, form, step.marker ?? keywordPlace(node, "break"));
    const last: Node | undefined = statements.at(-1);
    if (last) passTrailingComments(context, last, stepCheck);
    statements.push(stepCheck);
  }

  for (const statement of statementsOf(node.body)) {
    if (statement.type === "StepMarker") {
      endStep();
      markerComments.push(...commentsIn(statement));
    } else {
      attach(statement, "leadingComments", markerComments);
      markerComments = [];
      statements.push(statement as t.Statement);
    }
  }
  endStep();

  const last = statements.at(-1);
  attach(last ?? node.body, last ? "trailingComments" : "innerComments", markerComments);
  return statements;
}
