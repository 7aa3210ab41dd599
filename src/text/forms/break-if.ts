// `break if test { … }` becomes `label: { … }`.
import type { BreakIfForm } from "../../analysis/forms.ts";
import { keywordSpan, spanOf } from "../../syntax/nodes.ts";
import type { Context } from "../context.ts";
import { line } from "../edits/edits.ts";
import type { Checks } from "./checks.ts";
import { lowerHandler, openHandled } from "./handler.ts";
import { after } from "./layout.ts";
import { lowerStep } from "./step.ts";

export function lowerBreakIf(context: Context, form: BreakIfForm, checks: Checks): void {
  const { source, edits, style } = context;
  const { node, label, steps, checkedStatements, handler } = form;
  const marker = keywordSpan(node, "break");
  const body = spanOf(node.body);
  const isAngle = source.text[body.start] === "<" && node.missing !== "block";
  const contentStart = node.missing === "block" ? body.start : body.start + 1;
  const isChecked = checkedStatements.length > 0;

  const ownLabel = isChecked || style.seesUncheckedCondition ? `${label}: ` : "";
  checks.condition.replaceHead(
    handler ? [...openHandled(context, form, handler, checks.hints), ownLabel] : [ownLabel],
    marker,
  );
  if (isAngle || node.missing === "block") edits.replace(body.start, contentStart, marker, ["{"]);
  if (isChecked && style.sharesCondition) edits.replace(contentStart, contentStart, undefined, checks.opening());
  if (!isChecked && style.seesUncheckedCondition) {
    // `if (0)` never runs, yet counts as reachable.
    edits.replace(contentStart, contentStart, marker, [" if (0)", ...checks.after(undefined, line(""))]);
  }

  for (const step of steps) lowerStep(context, form, step, checks);
  if (node.missing) {
    // In an empty block the closer must still come after the text inserted above.
    const closer = [line(""), "}"];
    if (body.end === contentStart) edits.replace(body.end, body.end, undefined, closer);
    else edits.append(after(context, node).offset, undefined, closer);
  } else if (isAngle) edits.replace(body.end - 1, body.end, { start: body.end - 1, end: body.end }, ["}"]);
  if (handler) lowerHandler(context, form, handler, checks.hints);
}
