// The style for the type checker and the editor. In the `types` style, even the space after `try` stays:
//
//   break if stop {
//     try load();
//   }
//
// becomes
//
//   _breakIf: {
//      load();
//     if (stop) break _breakIf;
//   }
import { generatorAndForOfTemplate } from "../../iteration/generator.ts";
import type { Style } from "../context.ts";
import { toolStyle } from "./tool.ts";

export const typesStyle: Style = {
  ...toolStyle,
  // The editor's cursor may be in the blanks after a keyword, so they must still map to the lowered text.
  afterKeyword: (_source, offset) => offset,
  // Only this template is typed exactly as the original loop.
  loopTemplate: generatorAndForOfTemplate,
  typeHints: "skipped",
};
