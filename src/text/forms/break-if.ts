// `break if test { … }` becomes `label: { … }`.
import type { BreakIfForm } from "../../analysis/forms.ts";
import { keywordSpan, spanOf } from "../../syntax/nodes.ts";
import type { BlockLowering, Context } from "../context.ts";
import { line } from "../edits/edits.ts";
import { Checks } from "./checks.ts";
import { lowerHandler, openHandled } from "./handler.ts";
import { after } from "./layout.ts";
import { lowerMark } from "./mark.ts";
import { lowerStep } from "./step.ts";

/** Writes the blocks of a file as labeled blocks. */
export function asLabeledBlocks(context: Context): BlockLowering {
  const checksOf = new Map<BreakIfForm | undefined, Checks>();
  return {
    block(form) {
      checksOf.set(form, new Checks(context, form));
      lowerBreakIf(context, form, checksOf.get(form)!);
    },
    mark: (form) => lowerMark(context, form, checksOf.get(form.block)),
  };
}

function lowerBreakIf(context: Context, form: BreakIfForm, checks: Checks): void {
  const { source, edits, style } = context;
  const { node, label, steps, checkedStatements, handler } = form;
  const marker = keywordSpan(node, "break");
  const body = spanOf(node.body);
  const isAngle = source.text[body.start] === "<" && node.missing !== "block";
  const contentStart = node.missing === "block" ? body.start : body.start + 1;
  const isChecked = checkedStatements.length > 0;

  const ownLabel = isChecked || style.seesUncheckedCondition ? `${label}: ` : "";
  const { hints } = checks;
  const declarations = handler?.value ? [[`let ${handler.value.variable};${hints.beforeBlock()}`]] : [];
  checks.condition.replaceHead(
    handler ? [...openHandled(context, form, handler, declarations), ownLabel] : [ownLabel],
    marker,
  );
  if (isAngle || node.missing === "block") edits.replace(body.start, contentStart, marker, ["{"]);
  if (isChecked && style.sharesCondition) edits.replace(contentStart, contentStart, undefined, checks.opening());
  if (!isChecked && style.seesUncheckedCondition) {
    // `if (0)` never runs, yet counts as reachable.
    edits.replace(contentStart, contentStart, marker, [" if (0)", ...checks.after(undefined, line(""))]);
  }

  for (const step of steps)
    lowerStep(context, form, step, (statement, separator) => checks.after(statement, separator));
  if (node.missing) {
    // In an empty block the closer must still come after the text inserted above.
    const closer = [line(""), "}"];
    if (body.end === contentStart) edits.replace(body.end, body.end, undefined, closer);
    else edits.append(after(context, node).offset, undefined, closer);
  } else if (isAngle) edits.replace(body.end - 1, body.end, { start: body.end - 1, end: body.end }, ["}"]);
  if (!handler) return;
  const start = handler.value ? hints.handlerStart(handler.value) : "";
  lowerHandler(context, form, handler, { beforeLine: hints.beforeHandlerLine(), start });
}
