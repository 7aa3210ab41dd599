// Any tool under `break-if exec`. It may check the text and run it, and has no map: lines and columns must hold.
import { withoutParentheses } from "../../syntax/nodes.ts";
import type { Style } from "../context.ts";
import { alignColumns } from "../edits/columns.ts";
import { extendDirectives } from "../edits/extend-directives.ts";
import { eject } from "./eject.ts";
import { withCasts } from "./narrowing.ts";
import { run } from "./run.ts";

export const disk: Style = {
  ...run,
  copyOf: eject.copyOf,
  repeatedTest: withCasts,
  typeHints: "skipped",
  // Otherwise a name that only the condition uses would count as unused.
  seesUncheckedCondition: true,

  moveCondition(context, form) {
    const count = Math.max(1, form.checkedStatements.length);
    const test = disk.copyOf(context.source, withoutParentheses(form.node.test), count);
    return { ...run.moveCondition(context, form), copyAfter: (statement) => withCasts(context, statement, test) };
  },

  finish: (source, rendered) => alignColumns(source, extendDirectives(source, rendered)),
};
