// Lowers one step of a block: removes its `step:`, and puts a check after its last statement.
//
//   break if stop {
//     step: load(); parse();
//     step: show();
//   }
//
// becomes
//
//   _breakIf: {
//     load(); parse(); if (stop) break _breakIf;
//     show(); if (stop) break _breakIf;
//   }
import type { BreakIfForm, Step } from "../../analysis/forms.ts";
import { keywordSpan, spanOf, type Node } from "../../syntax/nodes.ts";
import type { Context } from "../context.ts";
import type { Piece } from "../edits/edits.ts";
import { terminate } from "../edits/semicolons.ts";
import { placementAfter } from "./layout.ts";

/**
 * `checkAfter` returns the check that follows a statement, with `separator` before it. `isMarkerGone` says that the
 * caller has removed the `step:` already.
 */
export function lowerStep(
  context: Context,
  { node: block }: BreakIfForm,
  step: Step,
  checkAfter: (statement: Node, separator: Piece) => Piece[],
  { isMarkerGone = false } = {},
): void {
  const { edits, style } = context;
  // The first step needs no `step:`. Without one, its check maps to the block's `break`.
  const marker = step.marker ? spanOf(step.marker) : keywordSpan(block, "break");
  const removesMarker = step.marker !== undefined && !isMarkerGone;
  const restoreIndent = removesMarker ? style.removeStepMarker(context, marker, block, step.statements[0]) : [];
  const lastStatement = step.statements.at(-1);
  if (!lastStatement) return;

  const { offset, separator } = placementAfter(context, lastStatement);
  // Without a check after it, the statement could run into the next step, whose `step:` is gone.
  if (!step.checked || style.needsSemicolon(context)) terminate(context, lastStatement);
  const check = step.checked ? checkAfter(lastStatement, separator) : [];
  edits.append(offset, marker, [...check, ...restoreIndent]);
}
