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
