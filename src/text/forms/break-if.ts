// Lowers a `break if` block to a labeled block. This file replaces the head by the label, and angle brackets by braces:
//
//   break if stop < try load(); >
//
// becomes
//
//   _breakIf: { load(); if (stop) break _breakIf; }
import type { BreakIfForm } from "../../analysis/forms.ts";
import { keywordSpan, spanOf, type BreakIfStatement, type Span } from "../../syntax/nodes.ts";
import type { BlockLowering, Context } from "../context.ts";
import { line } from "../edits/edits.ts";
import { Checks } from "./checks.ts";
import { lowerHandler, openOuterBlock } from "./handler.ts";
import { placementAfter } from "./layout.ts";
import { lowerMark } from "./mark.ts";
import { lowerStep } from "./step.ts";

/** Writes the blocks of a file as labeled blocks. */
export function asLabeledBlocks(context: Context): BlockLowering {
  const checksByBlock = new Map<BreakIfForm | undefined, Checks>();
  return {
    block(form) {
      const checks = new Checks(context, form);
      checksByBlock.set(form, checks);
      lowerBreakIf(context, form, checks);
    },
    mark: (form) => lowerMark(context, form, checksByBlock.get(form.block)),
  };
}

function lowerBreakIf(context: Context, form: BreakIfForm, checks: Checks): void {
  // The edits share one marker object, so that the renderer merges their adjacent text into one segment.
  const marker = keywordSpan(form.node, "break");
  replaceHeadByLabel(context, form, checks, marker);
  openBlockBody(context, form, checks, marker);
  for (const step of form.steps) {
    lowerStep(context, form, step, (statement, separator) => checks.checkAfter(statement, separator));
  }
  closeBlockBody(context, form.node);

  const { handler } = form;
  if (!handler) return;
  const declaration = handler.value ? checks.hints.handlerDeclaration(handler.value) : "";
  lowerHandler(context, form, handler, { directive: checks.hints.handlerDirective(), declaration });
}

/** Replaces `break if condition` by the label. With a handler, the outer block opens before that label. */
function replaceHeadByLabel(context: Context, form: BreakIfForm, checks: Checks, marker: Span): void {
  const { handler } = form;
  const needsLabel = form.checkedStatements.length > 0 || context.style.keepsUncheckedCondition;
  const label = needsLabel ? `${form.label}: ` : "";
  if (!handler) return checks.condition.replaceHead([label], marker);

  const declaration = handler.value ? [`let ${handler.value.variable};${checks.hints.beforeBlock()}`] : undefined;
  checks.condition.replaceHead([...openOuterBlock(context, form, handler, declaration), label], marker);
}

/** Makes sure that the body starts with `{`, and writes what the style wants before the first statement. */
function openBlockBody(context: Context, { node, checkedStatements }: BreakIfForm, checks: Checks, marker: Span): void {
  const { source, edits, style } = context;
  const bodyStart = spanOf(node.body).start;
  const contentStart = blockContentStart(node);
  const lacksBrace = node.missing === "block" || source.text[bodyStart] === "<";
  if (lacksBrace) edits.replace(bodyStart, contentStart, marker, ["{"]);

  const hasChecks = checkedStatements.length > 0;
  if (hasChecks && style.sharesCondition) {
    edits.replace(contentStart, contentStart, undefined, checks.conditionDeclaration());
  }
  if (!hasChecks && style.keepsUncheckedCondition) {
    // A check under `if (0)` never runs, yet tools count it as reachable.
    edits.replace(contentStart, contentStart, marker, [" if (0)", ...checks.checkAfter(undefined, line(""))]);
  }
}

/** Makes sure that the body ends with `}`. It may end with `>`, or in half-typed code with nothing. */
function closeBlockBody(context: Context, node: BreakIfStatement): void {
  const { source, edits } = context;
  const body = spanOf(node.body);
  if (node.missing) {
    const closer = [line(""), "}"];
    const isEmpty = body.end === blockContentStart(node);
    // In an empty block, `append` would put the closer before the text that `openBlockBody` inserts.
    if (isEmpty) edits.replace(body.end, body.end, undefined, closer);
    else edits.append(placementAfter(context, node).offset, undefined, closer);
  } else if (source.text[body.start] === "<") {
    const angleBracket = { start: body.end - 1, end: body.end };
    edits.replace(angleBracket.start, angleBracket.end, angleBracket, ["}"]);
  }
}

/** Returns the offset after the block's `{` or `<`. Half-typed code may have neither. */
function blockContentStart(node: BreakIfStatement): number {
  const { start } = spanOf(node.body);
  return node.missing === "block" ? start : start + 1;
}
