import type { Context } from "../../context.ts";

export const cast = ({ isTypeScript }: Context, code: string, type: string): string =>
  isTypeScript ? `(${code} as ${type})` : `/** @type {${type}} */ (${code})`;
