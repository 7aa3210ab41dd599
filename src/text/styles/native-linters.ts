// These cannot be asked what a disable comment has silenced, so the comment follows the code that moves.
import type { Style } from "../context.ts";
import { hasDirective } from "./directives.ts";
import { lint } from "./lint.ts";
import { tool } from "./tool.ts";

export const oxlint: Style = {
  ...lint,
  hasDirective,
  moveCondition: (context, form) => tool.moveCondition(context, form),
};

/** Biome infers types by itself. It would learn nothing from the hints. */
export const biome: Style = { ...oxlint, typeHints: "none" };
