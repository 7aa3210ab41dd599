// `step: statements` becomes the statements and a check.
import type { BreakIfForm, Step } from "../../analysis/forms.ts";
import { keywordSpan, spanOf, type Node } from "../../syntax/nodes.ts";
import type { Context } from "../context.ts";
import type { Piece } from "../edits/edits.ts";
import { terminate } from "../edits/semicolons.ts";
import { after } from "./layout.ts";

export function lowerStep(
  context: Context,
  { node }: BreakIfForm,
  step: Step,
  checkAfter: (statement: Node, separator: Piece) => Piece[],
): void {
  const { edits, style } = context;
  const marker = step.marker ? spanOf(step.marker) : keywordSpan(node, "break");
  const restoreIndent = step.marker ? style.removeMarker(context, marker, node, step.statements[0]) : [];
  const last = step.statements.at(-1);
  if (!last) return;

  const { offset, separator } = after(context, last);
  if (!step.checked || style.needsSemicolon(context)) terminate(context, last);
  edits.append(offset, marker, [...(step.checked ? checkAfter(last, separator) : []), ...restoreIndent]);
}
