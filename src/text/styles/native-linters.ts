// These cannot be asked what a disable comment has silenced, so the comment follows the code that moves.
import type { Style } from "../context.ts";
import { hasDirective } from "./directives.ts";
import { lintStyle } from "./lint.ts";
import { toolStyle } from "./tool.ts";

export const oxlintStyle: Style = {
  ...lintStyle,
  hasDirective,
  moveCondition: (context, form) => toolStyle.moveCondition(context, form),
};

/** Biome infers types by itself, and would learn nothing from the hints. */
export const biomeStyle: Style = { ...oxlintStyle, typeHints: "none" };
