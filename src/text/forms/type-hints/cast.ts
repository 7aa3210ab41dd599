import type { Context } from "../../context.ts";

export function castCode({ isTypeScript }: Context, code: string, type: string): string {
  return isTypeScript ? `(${code} as ${type})` : `/** @type {${type}} */ (${code})`;
}
