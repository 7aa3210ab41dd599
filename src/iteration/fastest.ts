import type { ForXStatement } from "@babel/types";
import type { Names } from "../analysis/names.ts";
import { generatorTemplate } from "./generator.ts";
import { steppingTemplate } from "./stepping.ts";
import type { LoopTemplate } from "./template.ts";

const STEPPING_GLOBALS = ["Symbol", "Object", "TypeError"];

/** `isTypeScript` says that the generated code will be read as TypeScript, and so must pass the type checker. */
export function fastestTemplate(loop: ForXStatement, names: Names, isTypeScript = false): LoopTemplate {
  const canStep = loop.type === "ForOfStatement" && !STEPPING_GLOBALS.some((global) => names.mayShadow(global));
  return canStep ? steppingTemplate(loop, names, isTypeScript) : generatorTemplate(loop, names);
}
