import type { BreakIfForm, MarkForm } from "../../../analysis/forms.ts";
import { spanOf } from "../../../syntax/nodes.ts";
import type { BlockLowering, Context } from "../../context.ts";
import { remainsOf } from "../layout.ts";
import { ejectBlock } from "./block.ts";
import { GuardWriter } from "./guard.ts";
import { Habits } from "./conventions.ts";
import { ejectMark } from "./mark.ts";
import type { EjectPlan } from "./plan.ts";

/** Writes the blocks of a file as plain guards. */
export function asGuards(context: Context, plan: EjectPlan): BlockLowering {
  const { source, edits } = context;
  const habits = new Habits(context, plan);
  const writers = new Map<BreakIfForm | undefined, GuardWriter>();

  for (const { start, end } of plan.unreached.map(spanOf)) {
    const isLineStart = source.startsLine(start) && source.atLineEnd(end) && source.commentsIn(start, end).length === 0;
    edits.replace(isLineStart ? source.beforeSpace(start) : start, end, undefined, remainsOf(context, start, end));
  }
  return {
    block(form: BreakIfForm): void {
      const own = plan.blocks.get(form)!;
      writers.set(form, new GuardWriter(context, own, habits, plan.properties));
      ejectBlock(context, own, writers.get(form)!, plan.braces, habits);
    },
    mark: (form: MarkForm) => ejectMark(context, form, plan.blocks.get(form.block!)!, writers.get(form.block)!, habits),
  };
}
