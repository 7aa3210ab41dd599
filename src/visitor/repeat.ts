// Lowers an `if … repeat` chain to one `if` for each block. The `if`s follow each other and do not nest, so that a long
// chain cannot overflow the stack of a tool or an engine.
//
//   if (ok) {
//     load();
//   } repeat {
//     save();
//   } else recover();
//
// becomes
//
//   _repeat: {
//     _else: {
//       if (ok) {
//         load();
//       } else break _else;
//       if (ok) {
//         save();
//       } else break _else;
//       break _repeat;
//     }
//     recover();
//   }
import type * as t from "@babel/types";
import type { RepeatForm } from "../analysis/forms.ts";
import { blockStatement, breakStatement, ifStatement, labeledStatement, skipInCoverage } from "./build.ts";
import { cloneCondition } from "./clone.ts";
import { inheritComments } from "./comments.ts";
import type { TreeContext } from "./context.ts";
import { keywordLocation } from "./locations.ts";

export function lowerRepeat(context: TreeContext, { node, label, elseLabel, skipsElse }: RepeatForm): t.Statement[] {
  const alternate = node.alternate as t.Statement | null;
  const failureLabel = alternate ? elseLabel : label;
  const ifKeyword = keywordLocation(node, "if");

  const firstIf = ifStatement(node.test, node.consequent, breakStatement(failureLabel, ifKeyword), ifKeyword);
  const chain: t.Statement[] = [firstIf];
  for (const clause of node.repeats) {
    const marker = keywordLocation(clause, "repeat");
    // The last `if` of a chain without an `else` has nothing to jump over.
    const endsChain = !alternate && clause === node.repeats.at(-1);
    const exit = endsChain ? null : breakStatement(failureLabel, marker);
    const repeatedIf = ifStatement(cloneCondition(node.test), clause.body, exit, marker);
    inheritComments(clause, [repeatedIf]);
    chain.push(repeatedIf);
  }
  if (!alternate) return [labeledStatement(label, blockStatement(context, chain, node), node)];

  // `skipsElse` is false if the chain's end cannot be reached. Then neither this jump nor its label is needed.
  if (skipsElse) chain.push(skipInCoverage(breakStatement(label, ifKeyword)));
  const labeledChain = labeledStatement(elseLabel, blockStatement(context, chain, node), node);
  const outerBlock = blockStatement(context, [labeledChain, alternate], node);
  return [skipsElse ? labeledStatement(label, outerBlock, node) : outerBlock];
}
