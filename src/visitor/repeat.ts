import type * as t from "@babel/types";
import { canComplete, type RepeatForm } from "../analysis/forms.ts";
import { breakTo, copyOfTest, ifThen, keywordLocation, labeled } from "./build.ts";
import { inheritComments } from "./comments.ts";
import type { Host } from "./host.ts";

/** The chain stays flat, so that its length is not limited by anyone's stack. */
export function lowerRepeat(host: Host, { node, label, elseLabel }: RepeatForm): t.Statement[] {
  const { t } = host;
  const alternate = node.alternate as t.Statement | null;
  const onFailure = alternate ? elseLabel : label;
  const head = keywordLocation(node, "if");

  const chain: t.Statement[] = [ifThen(host, node.test, node.consequent, breakTo(host, onFailure, head), head)];
  for (const clause of node.repeats) {
    const marker = keywordLocation(clause, "repeat");
    const fallsOut = !alternate && clause === node.repeats.at(-1);
    const link = ifThen(
      host,
      copyOfTest(node.test),
      clause.body,
      fallsOut ? null : breakTo(host, onFailure, marker),
      marker,
    );
    inheritComments(host, clause, [link]);
    chain.push(link);
  }
  if (!alternate) return [labeled(host, label, t.blockStatement(chain), node.loc)];

  const skipsElse = canComplete(node);
  if (skipsElse) chain.push(breakTo(host, label, null));
  const block = t.blockStatement([labeled(host, elseLabel, t.blockStatement(chain), null), alternate]);
  return [skipsElse ? labeled(host, label, block, node.loc) : block];
}
