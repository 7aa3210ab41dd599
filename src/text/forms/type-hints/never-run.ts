// Under `break-if exec`, one text is checked, run and measured. So a type hint (see narrowing.ts) must count for
// TypeScript, but neither run nor show up in coverage. This file writes the `istanbul` comments, and the assignments
// `({ a: … } = { a: null })` around the hints. In the `disk` style:
//
//   break if !try.result {
//     try const user = load();
//   } on break {
//     report(try.result);
//   }
//
// becomes
//
//   _breakIf: { let _failed; let _types;
//     ↪ /* istanbul ignore next -- @preserve */ const _hold = ((null as never) as <T0, Off = false>(a0: T0)
//     ↪ => Off extends true ? T0 : { a0: T0 }); _onBreak: {
//         const user = load(); if (!user) { _failed = user;
//           ↪ /* istanbul ignore next -- @preserve */ ({ a: ({} as { a: unknown }).a = (_types = _hold(user), null) }
//           ↪ = { a: null }); break _onBreak; } break _breakIf;
//   } const _failure = (({ a0: _failed } as never) as typeof _types).a0;
//     ↪ /* istanbul ignore next -- @preserve */ { const _same = ((null as never) as <T>(a: unknown, b: T)
//     ↪ => asserts a is T); ({ a: ({} as { a: unknown }).a = (_same((void null, _failure), _failed), null) }
//     ↪ = { a: null }); }
//     report(_failure  );
//   }
import type { Context } from "../../context.ts";
import { castCode } from "./cast.ts";

/** Returns a comment that hides the next statement or expression from Istanbul, or `""` if the style needs none. */
export function istanbulIgnore({ style }: Context): string {
  // Vite's compiler keeps the comment only with `@preserve`.
  return style.typeHints === "skipped" ? "/* istanbul ignore next -- @preserve */ " : "";
}

/**
 * Returns a statement with `expressions` as a default value that is never needed:
 *
 *     ({ a: ({} as { a: unknown }).a = (_same(x, y), null) } = { a: null });
 *
 * TypeScript assumes that the default of an assignment pattern always runs. V8's coverage keeps no count of it, as it
 * would for an `if`, a `switch` or a `?:`. A linter's text never runs at all, so there the expressions stand alone.
 */
export function neverRunStatement(context: Context, expressions: string[]): string {
  // An assertion narrows only as a statement or beside a comma, so `null` follows even a single expression.
  const sequence = `(${[...expressions, "null"].join(", ")})`;
  if (context.style.typeHints === "plain") return `${sequence};`;
  const throwawayTarget = `${castCode(context, "{}", "{ a: unknown }")}.a`;
  return `({ a: ${throwawayTarget} = ${sequence} } = { a: null });`;
}
