// The loop template for linters. It leaves the loop as it is, and only shows that `continue>` may leave the loop and
// assigns the loop's variable. The result cannot be run, as `_value` is never declared. In the `lint` style:
//
//   for (const item of items) {
//     continue>;
//   }
//
// becomes
//
//   for (const item of items) {
//     if (0) break;
//     item = _value;
//   }
import type { ForXStatement } from "@babel/types";
import type { Names } from "../analysis/names.ts";
import { assignLoopTarget, type LoopTemplate } from "./template.ts";

export function flowOnlyTemplate(loop: ForXStatement, names: Names): LoopTemplate {
  const value = names.fresh("value");
  return {
    accessesSource: false,
    frame: undefined,
    advance: (_site, exit) => `if (0) ${exit};\n${assignLoopTarget(loop, value)}`,
  };
}
