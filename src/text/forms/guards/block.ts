// Ejects the frame of a block: its head, its braces and its handler go, as far as the plan allows.
import type { Step } from "../../../analysis/forms.ts";
import type { Trail } from "../../../analysis/form-paths.ts";
import { keywordSpan, spanOf, type Node } from "../../../syntax/nodes.ts";
import type { Context } from "../../context.ts";
import { shift, unshift, type Piece } from "../../edits/edits.ts";
import { after } from "../layout.ts";
import { lowerStep } from "../step.ts";
import type { Braces } from "./braces.ts";
import type { GuardWriter } from "./guard.ts";
import type { Habits } from "./conventions.ts";
import { KeptHandler } from "./kept-handler.ts";
import type { BlockPlan } from "./plan.ts";
import { dropCloser, levelOf } from "./unwrap.ts";

export function ejectBlock(
  context: Context,
  plan: BlockPlan,
  guards: GuardWriter,
  braces: Braces,
  habits: Habits,
): void {
  const { source, edits } = context;
  const { form, path, copiesHandler, jump } = plan;
  const { node, handler } = form;
  const [marker, body] = [keywordSpan(node, "break"), spanOf(node.body)];
  const kept =
    handler && !copiesHandler && new KeptHandler(context, form, handler, braces.areDropped(handler.node.body));
  const label = jump === "label" && form.checkedStatements.length > 0 ? `${form.label}: ` : "";
  guards.condition.replaceHead(kept ? [...kept.opening(), label] : [label], marker);

  if (braces.areDropped(node.body)) {
    habits.separate(statementBefore(path));
    ejectWithoutOpener(context, plan, guards);
    return dropCloser(context, habits, node.body, spanOf(node).end);
  }
  const isAngle = source.text[body.start] === "<";
  if (isAngle) edits.replace(body.start, body.start + 1, marker, ["{"]);
  for (const step of form.steps) ejectStep(context, plan, step, guards);
  if (isAngle) edits.replace(body.end - 1, body.end, { start: body.end - 1, end: body.end }, ["}"]);
  if (kept) kept.write(habits);
  else if (handler) edits.replace(body.end, spanOf(node).end, undefined, []);
}

function statementBefore({ previous, parent }: Trail): Node | undefined {
  const { node } = parent!;
  if (node.type === "MarkedStatement") return statementBefore(parent!);
  return previous ?? ("directives" in node ? node.directives.at(-1) : undefined);
}

/** A first `step:` goes with the block's `{`, or it would leave an empty line. */
function ejectWithoutOpener(context: Context, plan: BlockPlan, guards: GuardWriter): void {
  const { source, edits } = context;
  const { node, steps } = plan.form;
  const [first, ...others] = steps;
  const content = source.afterSpace(spanOf(node.body).start + 1);
  const marker = first?.statements[0] && first.marker;
  const takesMarker = marker?.start === content && !source.slice(marker).includes("/");
  const start = takesMarker ? source.afterSpace(spanOf(marker).end) : content;
  const outer = source.indentAt(spanOf(node).start);
  const inner = levelOf(context, node.body, outer);
  const shifts = [shift(inner, outer), ...(takesMarker ? [shift(source.indentAt(start), inner)] : [])];
  edits.replace(spanOf(node.body).start, start, keywordSpan(node, "break"), shifts);

  if (first) ejectStep(context, plan, takesMarker ? { ...first, marker: undefined } : first, guards);
  if (takesMarker) edits.append(after(context, first!.statements.at(-1)!).offset, undefined, [unshift]);
  for (const step of others) ejectStep(context, plan, step, guards);
}

function ejectStep(context: Context, { form }: BlockPlan, step: Step, guards: GuardWriter): void {
  lowerStep(context, form, step, (statement: Node, separator: Piece) => {
    const indent = context.source.indentAt(spanOf(statement).start);
    return guards.at({ statement, indent, isInline: separator === " ", end: statement.end! }, separator);
  });
}
