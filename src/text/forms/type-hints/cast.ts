// Writes a type cast for a hint: `(code as Type)` in TypeScript, and a JSDoc comment in JavaScript. Here it writes the
// `@type` comment and the parentheses after it, in the `lint` style:
//
//   break if try.result.error {
//     try const [a] = [load()];
//   }
//
// becomes
//
//   _breakIf: {
//     const _result = /** @type {<T extends [unknown] | {} | null | undefined | void = [unknown]>(_value: T)
//       ↪ => T} */ (((_value) => _value))([load()]);
//     if (_result.error) break _breakIf;
//     const [a] = _result;
//   }
import type { Context } from "../../context.ts";

export function castCode({ isTypeScript }: Context, code: string, type: string): string {
  return isTypeScript ? `(${code} as ${type})` : `/** @type {${type}} */ (${code})`;
}
