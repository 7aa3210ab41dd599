// ESLint. This text is never run, and keeps the shape of the user's loops and branches.
import { sketch } from "../../iteration/flow-only.ts";
import { spanOf } from "../../syntax/nodes.ts";
import type { Style } from "../context.ts";
import { copy, standIn } from "../edits/edits.ts";
import { openBracesWith, tool } from "./tool.ts";

export const lint: Style = {
  ...tool,
  afterKeyword: (source, offset) => source.afterSpace(offset),

  // The reach of a disable comment is decided in the source, so none has to follow the code that moves.
  hasDirective: () => false,
  moveCondition({ source, edits }, { node, checkedStatements }) {
    const { start, end } = spanOf(node.test);
    const test = node.test.type === "ParenthesizedExpression" ? { start: start + 1, end: end - 1 } : { start, end };
    return {
      replaceHead([first, ...rest], marker) {
        const head = { start: marker.start, end: spanOf(node.body).start };
        edits.replace(head.start, head.end, marker, [
          standIn(first, marker),
          ...rest,
          ...tool.remainsOf(source, head, test),
        ]);
      },
      copyAfter: () => [copy(test, Math.max(1, checkedStatements.length))],
      layOut: (check, _statement, separator) => [separator, ...check],
    };
  },

  // The label hides our braces from `curly`, which must still see an unbraced body.
  openBraces: (context, statement, _slot, marker) =>
    openBracesWith(`${context.names.unique("body")}: { `, context, statement, marker),
  chain: {
    // A plain `else` would wake rules such as `no-negated-condition`. To the linter, `if (0)` may go either way.
    onFailure: (leave) => ` else if (0) ${leave} else ${leave}`,
    // The user's `else` stays an `else`, for rules such as `curly`.
    beforeElse: "if (0) throw 0; else ",
    isAlwaysLabeled: true,
  },
  // The label keeps `no-lone-blocks` from reporting the block.
  beforeLoneBlock: (names) => `${names.unique("body")}: `,
  scaffold: sketch,
  typeHints: "plain",
};
