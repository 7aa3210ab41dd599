// Node under `/register`, while a debugger is attached. VS Code sets a breakpoint at only one place of the compiled
// code, so the checks of a block must all pass one place.
import type { Style } from "../context.ts";
import { runStyle } from "./run.ts";

export const debuggableStyle: Style = { ...runStyle, sharesCondition: true };
