import type * as t from "@babel/types";
import type { RepeatForm } from "../analysis/forms.ts";
import { block, breakTo, copyOfTest, ifThen, keywordPlace, labeled, uncounted } from "./build.ts";
import { inheritComments } from "./comments.ts";
import type { TreeContext } from "./context.ts";

/** The chain stays flat, so that its length is not limited by anyone's stack. */
export function lowerRepeat(context: TreeContext, { node, label, elseLabel, skipsElse }: RepeatForm): t.Statement[] {
  const alternate = node.alternate as t.Statement | null;
  const onFailure = alternate ? elseLabel : label;
  const head = keywordPlace(node, "if");

  const chain: t.Statement[] = [ifThen(node.test, node.consequent, breakTo(onFailure, head), head)];
  for (const clause of node.repeats) {
    const marker = keywordPlace(clause, "repeat");
    const fallsOut = !alternate && clause === node.repeats.at(-1);
    const link = ifThen(copyOfTest(node.test), clause.body, fallsOut ? null : breakTo(onFailure, marker), marker);
    inheritComments(context, clause, [link]);
    chain.push(link);
  }
  if (!alternate) return [labeled(label, block(context, chain, node), node)];

  if (skipsElse) chain.push(uncounted(breakTo(label, head)));
  const whole = block(context, [labeled(elseLabel, block(context, chain, node), node), alternate], node);
  return [skipsElse ? labeled(label, whole, node) : whole];
}
