import type { ForXStatement } from "@babel/types";
import type { Names } from "../analysis/names.ts";
import { assign, type Scaffold } from "./template.ts";

/** Leaves the loop as it is, and only shows where control and values flow. It cannot be run. */
export function sketch(loop: ForXStatement, names: Names): Scaffold {
  const value = names.fresh("value");
  return {
    accessesSource: false,
    frame: undefined,
    advance: (_site, exit) => `if (0) ${exit};\n${assign(loop, value)}`,
  };
}
