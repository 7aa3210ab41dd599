// The style for any tool under `break-if exec`. The tool may both check and run the text, and has no source map, so the
// user's code keeps its lines and columns. In the `disk` style, `load()` stays in its column:
//
//   break if stop {
//     try load();
//   }
//
// becomes
//
//   _breakIf:     {
//         load(); if (stop) break _breakIf;
//   }
import { withoutParentheses } from "../../syntax/nodes.ts";
import type { Style } from "../context.ts";
import { alignColumns } from "../edits/columns.ts";
import { extendDirectives } from "../edits/extend-directives.ts";
import { ejectStyle } from "./eject.ts";
import { castSettledReferences } from "./narrowing.ts";
import { conditionCopyCount, runStyle } from "./run.ts";

export const diskStyle: Style = {
  ...runStyle,
  copySource: ejectStyle.copySource,
  repeatedTest: castSettledReferences,
  typeHints: "skipped",
  // Otherwise a name that only the condition uses would count as unused.
  keepsUncheckedCondition: true,

  moveCondition(context, form) {
    const copies = conditionCopyCount(form);
    const test = diskStyle.copySource(context.source, withoutParentheses(form.node.test), copies);
    return {
      ...runStyle.moveCondition(context, form),
      copyForCheck: (statement) => castSettledReferences(context, statement, test),
    };
  },

  finish: (source, rendered) => alignColumns(source, extendDirectives(source, rendered)),
};
