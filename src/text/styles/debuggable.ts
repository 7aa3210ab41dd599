// Node, under `/register`. This text is never shipped, so it may hold what only a debugger needs.
import type { Style } from "../context.ts";
import { run } from "./run.ts";

export const debuggable: Style = {
  ...run,
  moveCondition(context, form) {
    const condition = run.moveCondition(context, form);
    // V8 stops `if (err)` at its keyword, which belongs to the step's line. After a comma, it stops in the condition.
    return { ...condition, copyAfter: (statement) => ["0, ", ...condition.copyAfter(statement)] };
  },
};
