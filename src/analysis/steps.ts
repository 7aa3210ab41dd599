import { statementsOf, type BreakIfStatement } from "../syntax/nodes.ts";
import type { Step } from "./forms.ts";
import { jumpKeyword, withoutLabels } from "./kinds.ts";

/** Splits a block's statements at each `step:`. Returns `[]` if the block has no `step:`. */
export function stepsOf({ body }: BreakIfStatement): Step[] {
  const statements = statementsOf(body);
  if (!statements.some(({ type }) => type === "StepMarker")) return [];

  const steps: Step[] = [];
  for (const statement of statements) {
    if (statement.type === "StepMarker") {
      steps.push({ marker: statement, statements: [], checked: false });
      continue;
    }
    // The first `step:` is optional.
    if (steps.length === 0) steps.push({ marker: undefined, statements: [], checked: false });
    const step = steps.at(-1)!;
    step.statements.push(statement);
    // The step's last statement decides whether it is checked. A stray semicolon, as in `return;;`, must not count,
    // since a formatter may remove it.
    if (statement.type === "EmptyStatement" && step.statements.length > 1) continue;
    step.checked = jumpKeyword(statement) === undefined && withoutLabels(statement).type !== "MarkedStatement";
  }
  return steps;
}
