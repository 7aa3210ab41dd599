// Lowers a `break if` to a labeled block, and replaces its `step:` markers with a check at the end of each step.
//
//   break if stop {
//     step: load();
//     step: save();
//   }
//
// becomes
//
//   _breakIf: {
//     load();
//     if (stop) break _breakIf;
//     save();
//     if (stop) break _breakIf;
//   }
import type * as t from "@babel/types";
import type { BreakIfForm } from "../analysis/forms.ts";
import { statementsOf, type Node } from "../syntax/nodes.ts";
import { labeledStatement } from "./build.ts";
import { buildCheck } from "./check.ts";
import { attachComments, commentsIn, passTrailingComments } from "./comments.ts";
import type { TreeContext } from "./context.ts";
import { appendHandler } from "./handler.ts";
import { keywordLocation } from "./locations.ts";

/** Expects the statements of the block to be lowered already, with the step markers still among them. */
export function lowerBreakIf(context: TreeContext, form: BreakIfForm): t.Statement[] {
  const { node, label, steps, checkedStatements } = form;
  const { body } = node;
  if (steps.length > 0) body.body = replaceStepMarkers(context, form);
  // The checks copy the condition without its comments, so the comments go before the block, once.
  attachComments(body, "leadingComments", [...(node.innerComments ?? []), ...commentsIn(node.test)]);
  node.innerComments = null;
  // Only a check jumps to the label.
  const block = checkedStatements.length > 0 ? labeledStatement(label, body, node) : body;
  return [form.handler ? appendHandler(context, form.handler, node, block) : block];
}

/** Returns the block's statements without the `step:` markers, and with a check after each step that needs one. */
function replaceStepMarkers(context: TreeContext, form: BreakIfForm): t.Statement[] {
  const { node, steps } = form;
  const statements: t.Statement[] = [];
  // If the block starts with `step:`, that marker ends no step, so the count starts one earlier.
  let stepIndex = steps[0]!.marker ? -1 : 0;
  // The comments of a removed marker wait here for the next statement.
  let markerComments: t.Comment[] = [];

  function endStep(): void {
    const step = steps[stepIndex];
    stepIndex++;
    if (!step?.checked) return;
    // A first step may have no `step:`. Its check then maps to the block's `break`.
    const check = buildCheck(context, form, step.marker ?? keywordLocation(node, "break"));
    const lastOfStep: Node | undefined = statements.at(-1);
    if (lastOfStep) passTrailingComments(context, lastOfStep, check);
    statements.push(check);
  }

  for (const statement of statementsOf(node.body)) {
    if (statement.type === "StepMarker") {
      endStep();
      markerComments.push(...commentsIn(statement));
    } else {
      attachComments(statement, "leadingComments", markerComments);
      markerComments = [];
      statements.push(statement as t.Statement);
    }
  }
  endStep();

  const lastOfBlock = statements.at(-1);
  if (lastOfBlock) attachComments(lastOfBlock, "trailingComments", markerComments);
  else attachComments(node.body, "innerComments", markerComments);
  return statements;
}
