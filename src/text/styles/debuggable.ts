// The style for Node under `/register`, while a debugger is attached. VS Code sets a breakpoint at only one location of
// the compiled code, so all checks of a block call one function that holds the condition. In the `debuggable` style:
//
//   break if stop {
//     try load();
//     try save();
//   }
//
// becomes
//
//   _breakIf: { const _condition = (_value) => (stop);
//     load(); if (_condition()) break _breakIf;
//     save(); if (_condition()) break _breakIf;
//   }
import type { Style } from "../context.ts";
import { runStyle } from "./run.ts";

export const debuggableStyle: Style = { ...runStyle, sharesCondition: true };
