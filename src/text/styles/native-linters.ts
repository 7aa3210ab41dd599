// The styles for oxlint and Biome. Unlike ESLint, they cannot be asked what a disable comment has silenced, so the
// comment must follow the code that moves. In the `oxlint` style:
//
//   // oxlint-disable-next-line eqeqeq
//   break if code == 1 {
//     try load();
//   }
//
// becomes
//
//   // oxlint-disable-next-line eqeqeq
//   _breakIf: {
//     load();
//     // oxlint-disable-next-line eqeqeq
//     if (code == 1) break _breakIf;
//   }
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
