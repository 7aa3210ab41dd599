// Under `exec`, one text is checked, run and measured. So a hint must count for TypeScript, but neither run nor show up
// in coverage.
import type { Context } from "../../context.ts";
import { cast } from "./cast.ts";

/** Hides the next statement or expression from Istanbul. Vite's compiler keeps the comment only with `@preserve`. */
export function uncounted({ style }: Context): string {
  return style.typeHints === "skipped" ? "/* istanbul ignore next -- @preserve */ " : "";
}

/**
 * A statement with `expressions` as a default value that is never needed. TypeScript takes the default of an assignment
 * pattern to run always, and V8's coverage, unlike for an `if`, a `switch` or a `?:`, keeps no count of it.
 */
export function neverRun(context: Context, expressions: string[]): string {
  // A call narrows only as a statement, or beside a comma.
  const sequence = `(${[...expressions, "null"].join(", ")})`;
  if (context.style.typeHints === "plain") return `${sequence};`;
  return `({ a: ${cast(context, "{}", "{ a: unknown }")}.a = ${sequence} } = { a: null });`;
}
