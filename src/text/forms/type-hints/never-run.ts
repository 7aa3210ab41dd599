// Under `exec`, one text is checked, run and measured. So a type hint (see narrowing.ts) must count for TypeScript,
// but neither run nor show up in coverage.
import type { Context } from "../../context.ts";
import { castCode } from "./cast.ts";

/** Returns a comment that hides the next statement or expression from Istanbul, or `""` if the style needs none. */
export function istanbulIgnore({ style }: Context): string {
  // Vite's compiler keeps the comment only with `@preserve`.
  return style.typeHints === "skipped" ? "/* istanbul ignore next -- @preserve */ " : "";
}

/**
 * A statement with `expressions` as a default value that is never needed. TypeScript takes the default of an assignment
 * pattern to run always, and V8's coverage, unlike for an `if`, a `switch` or a `?:`, keeps no count of it.
 *
 *     ({ a: ({} as { a: unknown }).a = (_same(x, y), null) } = { a: null });
 *
 * A linter's text never runs at all, so there the expressions stand alone.
 */
export function neverRunStatement(context: Context, expressions: string[]): string {
  // An assertion narrows only as a statement or beside a comma, so `null` follows even a single expression.
  const sequence = `(${[...expressions, "null"].join(", ")})`;
  if (context.style.typeHints === "plain") return `${sequence};`;
  const throwawayTarget = `${castCode(context, "{}", "{ a: unknown }")}.a`;
  return `({ a: ${throwawayTarget} = ${sequence} } = { a: null });`;
}
