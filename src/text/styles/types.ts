// The type checker, and the editor.
import { nativeRelay } from "../../iteration/generator.ts";
import type { Style } from "../context.ts";
import { tool } from "./tool.ts";

export const types: Style = {
  ...tool,
  // The cursor may be in the blanks.
  afterKeyword: (_source, offset) => offset,
  // Only this shape is typed exactly as the original loop.
  scaffold: nativeRelay,
  typeHints: "skipped",
};
