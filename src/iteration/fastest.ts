// Chooses the loop template for code that will run. Stepping the iterator is the fastest, but it needs a `for … of` and
// three globals. So a file that may shadow one of them, as this one does, gets the generator template.
//
//   let Symbol;
//   for (const item of items) {
//     continue>;
//   }
//
// becomes
//
//   let Symbol;
//   { const _items = (function* (_source) { for (const _value of _source) yield _value; })(items); let _step;
//   ↪ try { while (!(_step = _items.next()).done) { let item = _step.value;
//     _step = _items.next(); if (_step.done) break; item = _step.value;
//   } } catch (_error) { try { _items.return(void 0); } catch {} throw _error; } finally { _items.return(void 0); } }
import type { ForXStatement } from "@babel/types";
import type { Names } from "../analysis/names.ts";
import { generatorTemplate } from "./generator.ts";
import { steppingTemplate } from "./stepping.ts";
import type { LoopTemplate } from "./template.ts";

/** The globals that the code of `steppingTemplate` refers to. */
const STEPPING_GLOBALS = ["Symbol", "Object", "TypeError"];

/** `isTypeScript` says that the generated code will be read as TypeScript, and so must pass the type checker. */
export function fastestTemplate(loop: ForXStatement, names: Names, isTypeScript = false): LoopTemplate {
  const canStep = loop.type === "ForOfStatement" && !STEPPING_GLOBALS.some((global) => names.mayShadow(global));
  return canStep ? steppingTemplate(loop, names, isTypeScript) : generatorTemplate(loop, names);
}
