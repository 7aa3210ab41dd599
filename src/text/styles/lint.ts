// The style for ESLint. This text is never run, and keeps the shape of the user's loops and branches, so that rules
// judge what the user wrote. In the `lint` style the loop stays, and only the flow of control and values is shown:
//
//   for (const arg of args) {
//     if (arg) continue>;
//   }
//
// becomes
//
//   for (const arg of args) {
//     if (arg) _body: { if (0) break;
//     arg = _value;
//     }
//   }
import { flowOnlyTemplate } from "../../iteration/flow-only.ts";
import { spanOf } from "../../syntax/nodes.ts";
import type { Style } from "../context.ts";
import { copy } from "../edits/edits.ts";
import { conditionCopyCount } from "./run.ts";
import { openBracesWith, replaceHeadForTool, toolStyle } from "./tool.ts";

export const lintStyle: Style = {
  ...toolStyle,
  afterKeyword: (source, offset) => source.afterSpace(offset),

  // Our ESLint plugin applies disable comments to the source's lines, so none has to follow the code that moves.
  hasDirective: () => false,
  moveCondition(context, form) {
    const { node } = form;
    const { start, end } = spanOf(node.test);
    const test = node.test.type === "ParenthesizedExpression" ? { start: start + 1, end: end - 1 } : { start, end };
    const copies = conditionCopyCount(form);
    return {
      replaceHead: (opener, marker) => replaceHeadForTool(context, node, test, opener, marker),
      copyForCheck: () => [copy(test, copies)],
      layOutCheck: (check, _statement, separator) => [separator, ...check],
    };
  },

  // The label hides the generated braces from the rule `curly`, which must still see an unbraced body.
  openBraces: (context, statement, _slot, marker) =>
    openBracesWith(`${context.names.unique("body")}: { `, context, statement, marker),
  chain: {
    // A plain `else` would trigger rules such as `no-negated-condition`. To the linter, `if (0)` may go either way.
    onFailure: (exit) => ` else if (0) ${exit} else ${exit}`,
    // The user's `else` stays an `else`, for rules such as `curly`.
    beforeElse: "if (0) throw 0; else ",
    isAlwaysLabeled: true,
  },
  // The label keeps `no-lone-blocks` from reporting the block.
  beforeLoneBlock: (names) => `${names.unique("body")}: `,
  loopTemplate: flowOnlyTemplate,
  typeHints: "plain",
};
