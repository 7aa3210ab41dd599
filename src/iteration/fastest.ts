import type { ForXStatement } from "@babel/types";
import type { Names } from "../analysis/names.ts";
import { relay } from "./generator.ts";
import type { Scaffold } from "./template.ts";
import { stepping } from "./stepping.ts";

const STEPPING_GLOBALS = ["Symbol", "Object", "TypeError"];

/** The scaffold for code that is to be run. `typed` is set if that code will be read as TypeScript. */
export function fastest(loop: ForXStatement, names: Names, typed = false): Scaffold {
  const canStep = loop.type === "ForOfStatement" && !STEPPING_GLOBALS.some((global) => names.mayShadow(global));
  return canStep ? stepping(loop, names, typed) : relay(loop, names);
}
