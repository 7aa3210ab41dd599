// Ejects a block. Its head, its `step:` markers, its braces and its handler go, as far as the plan allows:
//
//   function run() {
//     break if stop {
//       step:
//         load();
//       step:
//         return show();
//     }
//   }
//
// becomes
//
//   function run() {
//     load();
//     if (stop) return;
//     return show();
//   }
import type { Step } from "../../../analysis/forms.ts";
import type { FormPath } from "../../../analysis/form-paths.ts";
import { keywordSpan, spanOf, type Node, type Span } from "../../../syntax/nodes.ts";
import type { Context } from "../../context.ts";
import { shift, unshift, type Piece } from "../../edits/edits.ts";
import { placementAfter } from "../layout.ts";
import { lowerStep } from "../step.ts";
import type { BracePlan } from "./braces.ts";
import type { Formatting } from "./formatting.ts";
import type { GuardWriter } from "./guard.ts";
import { KeptHandler } from "./kept-handler.ts";
import type { BlockPlan } from "./plan.ts";
import { dropCloser, statementIndentOf } from "./unwrap.ts";

export function ejectBlock(
  context: Context,
  plan: BlockPlan,
  guards: GuardWriter,
  braces: BracePlan,
  formatting: Formatting,
): void {
  const { form, path, copiesHandler, jump } = plan;
  const { node, handler } = form;
  const keptHandler =
    handler && !copiesHandler
      ? new KeptHandler(context, form, handler, braces.areDropped(handler.node.body))
      : undefined;
  const needsLabel = jump === "label" && form.checkedStatements.length > 0;
  const label = needsLabel ? `${form.label}: ` : "";
  // The edits share one marker object, so that the renderer merges their adjacent text into one segment.
  const marker = keywordSpan(node, "break");
  guards.condition.replaceHead(keptHandler ? [...keptHandler.opening(), label] : [label], marker);

  if (braces.areDropped(node.body)) {
    formatting.terminateIfNeeded(statementBefore(path));
    ejectBodyWithoutOpener(context, plan, guards, marker);
    // This also removes the handler, if there is one. The guards have its copies.
    dropCloser(context, formatting, node.body, spanOf(node).end);
    return;
  }
  ejectBodyInBraces(context, plan, guards, marker);
  if (keptHandler) keptHandler.write(formatting);
  else if (handler) context.edits.replace(spanOf(node.body).end, spanOf(node).end, undefined, []);
}

/** Returns the statement before the block and any `try` on it. That may be a directive such as `"use strict"`. */
function statementBefore({ previous, parent }: FormPath): Node | undefined {
  const parentNode = parent!.node;
  if (parentNode.type === "MarkedStatement") return statementBefore(parent!);
  if (previous) return previous;
  return "directives" in parentNode ? parentNode.directives.at(-1) : undefined;
}

/** Ejects the steps of a block that stays a block. Angle brackets become braces. */
function ejectBodyInBraces(context: Context, plan: BlockPlan, guards: GuardWriter, marker: Span): void {
  const { source, edits } = context;
  const { node, steps } = plan.form;
  const body = spanOf(node.body);
  const hasAngleBrackets = source.text[body.start] === "<";
  if (hasAngleBrackets) edits.replace(body.start, body.start + 1, marker, ["{"]);
  for (const step of steps) ejectStep(context, plan, step, guards);
  if (hasAngleBrackets) edits.replace(body.end - 1, body.end, { start: body.end - 1, end: body.end }, ["}"]);
}

/** Removes the block's `{`, starts to outdent its statements, and ejects its steps. */
function ejectBodyWithoutOpener(context: Context, plan: BlockPlan, guards: GuardWriter, marker: Span): void {
  const { source, edits } = context;
  const { node, steps } = plan.form;
  const bodyStart = spanOf(node.body).start;
  const contentStart = source.afterSpace(bodyStart + 1);
  const outerIndent = source.indentAt(spanOf(node).start);
  const innerIndent = statementIndentOf(context, node.body, outerIndent);
  const outdentBlock = shift(innerIndent, outerIndent);

  const [firstStep, ...otherSteps] = steps;
  if (!firstStep || !hasPlainMarkerAt(context, firstStep, contentStart)) {
    edits.replace(bodyStart, contentStart, marker, [outdentBlock]);
    for (const step of steps) ejectStep(context, plan, step, guards);
    return;
  }

  // The first `step:` is removed together with the `{`, or it would leave an empty line.
  const stepStart = source.afterSpace(spanOf(firstStep.marker!).end);
  const outdentStep = shift(source.indentAt(stepStart), innerIndent);
  edits.replace(bodyStart, stepStart, marker, [outdentBlock, outdentStep]);
  ejectStep(context, plan, firstStep, guards, { isMarkerGone: true });
  edits.append(placementAfter(context, firstStep.statements.at(-1)!).offset, undefined, [unshift]);
  for (const step of otherSteps) ejectStep(context, plan, step, guards);
}

/** Whether the step has statements, and a `step:` that starts at `offset` and has no comment before its colon. */
function hasPlainMarkerAt({ source }: Context, { marker, statements }: Step, offset: number): boolean {
  return statements.length > 0 && marker?.start === offset && !source.slice(marker).includes("/");
}

function ejectStep(
  context: Context,
  { form }: BlockPlan,
  step: Step,
  guards: GuardWriter,
  { isMarkerGone = false } = {},
): void {
  const guardAfter = (statement: Node, separator: Piece): Piece[] => {
    const { start, end } = spanOf(statement);
    const site = { statement, indent: context.source.indentAt(start), isInline: separator === " ", end };
    return guards.guardAt(site, separator);
  };
  lowerStep(context, form, step, guardAfter, { isMarkerGone });
}
