// The entry to ejecting: writes the blocks and marks of a file as plain guards, following the plan from plan.ts.
//
//   function run() {
//     break if stop {
//       try load();
//       show();
//     }
//   }
//
// becomes
//
//   function run() {
//     load();
//     if (stop) return;
//     show();
//   }
import type { BreakIfForm, MarkForm } from "../../../analysis/forms.ts";
import { spanOf, type Node } from "../../../syntax/nodes.ts";
import type { BlockLowering, Context } from "../../context.ts";
import { keptTriviaIn } from "../layout.ts";
import { ejectBlock } from "./block.ts";
import { Formatting } from "./formatting.ts";
import { GuardWriter } from "./guard.ts";
import { ejectMark } from "./mark.ts";
import type { EjectPlan } from "./plan.ts";

/** Removes the jumps that the guards take over, and returns the functions that eject each block and mark. */
export function asGuards(context: Context, plan: EjectPlan): BlockLowering {
  const formatting = new Formatting(context, plan);
  const guardsByBlock = new Map<BreakIfForm, GuardWriter>();
  for (const jump of plan.unreachedJumps) removeUnreachedJump(context, jump);

  return {
    block(form: BreakIfForm): void {
      const blockPlan = plan.blocks.get(form)!;
      const guards = new GuardWriter(context, blockPlan, formatting, plan.propertyByResult);
      guardsByBlock.set(form, guards);
      ejectBlock(context, blockPlan, guards, plan.braces, formatting);
    },
    mark(form: MarkForm): void {
      const block = form.block!;
      ejectMark(context, form, plan.blocks.get(block)!, guardsByBlock.get(block)!, formatting);
    },
  };
}

/** Removes the jump but keeps the comments in it. Its line goes too, if nothing else is left there. */
function removeUnreachedJump(context: Context, jump: Node): void {
  const { source, edits } = context;
  const { start, end } = spanOf(jump);
  const emptiesLine = source.startsLine(start) && source.atLineEnd(end) && source.commentsIn(start, end).length === 0;
  edits.replace(emptiesLine ? source.beforeSpace(start) : start, end, undefined, keptTriviaIn(context, start, end));
}
