// tsdown makes the declarations for CommonJS in a build of their own, which gets the config's `inputOptions` but not its
// `plugins`. So our plugin joins each build through `inputOptions`.
import type { InputOptions, Plugin } from "rollup";
import type { DtsOptions } from "./rolldown-dts.ts";
import { createEarlyPlugin } from "./rollup-hooks.ts";

export interface TsdownConfig {
  dts?: DtsOptions | false;
  tsconfig?: string | false;
  inputOptions?: InputOptions | ((options: InputOptions, ...rest: unknown[]) => Promise<InputOptions | undefined>);
}

export function joinDeclarationBuilds(config: TsdownConfig, lowering: Plugin): void {
  const { dts, tsconfig = false, inputOptions } = config;
  if (!dts) return;
  config.inputOptions = async (defaults, ...rest) => {
    // The defaults are changed in place, since some versions let a returned list of plugins replace theirs.
    defaults.plugins = [createEarlyPlugin(lowering, { tsconfig, ...dts }), ...[defaults.plugins].flat()];
    if (typeof inputOptions === "function") return inputOptions(defaults, ...rest);
    if (!inputOptions) return undefined;
    // tsdown would have merged the user's object with its defaults. Version 0.23 takes a function's result as it is.
    const plugins = [defaults.plugins, inputOptions.plugins].flat();
    return { ...mergeDeeply(defaults, inputOptions), plugins };
  };
}

/** Merges nested objects. Any other value in `overrides`, such as an array, replaces the default. */
function mergeDeeply(defaults: object, overrides: object): object {
  const merged: Record<string, unknown> = { ...defaults };
  for (const [key, override] of Object.entries(overrides)) {
    const fallback = merged[key];
    const areBothObjects = isPlainObject(fallback) && isPlainObject(override);
    merged[key] = areBothObjects ? mergeDeeply(fallback, override) : (override ?? fallback);
  }
  return merged;
}

function isPlainObject(value: unknown): value is object {
  return value instanceof Object && value.constructor === Object;
}
