// Finds out whether a file has types, and which TypeScript and which options check them.
import { dirname } from "node:path";
import { memoize } from "../../../collections.ts";
import { nearestTsconfig, readTsconfig, tsconfigOwning } from "../../../hosts/tsconfig.ts";
import { loadClassic } from "../../../hosts/typescript.ts";
import { isTypeScript } from "../../../text/tree.ts";
import { findCheckingTypeScript } from "../../typescript/checking-typescript.ts";
import type { Reason } from "../reasons.ts";
import { openClassicCompiler } from "./classic.ts";
import type { ProjectCompiler, TypeSettings } from "./compiler.ts";
import { openNativeCompiler } from "./native.ts";

/** This is `undefined` for a file that no type checker reads, and a reason if its types cannot be compared. */
export type Typing = TypeSettings | Reason | undefined;

/** Returns a function that reads each tsconfig.json once, and gives the files of one project the same object. */
export function createTypingFinder(): (path: string, text: string) => Typing {
  const read = memoize(readTsconfig);
  const inside = memoize((tsconfig: string): TypeSettings => ({ tsconfig, isIncluded: true }));
  const outside = memoize((tsconfig: string | undefined): TypeSettings => ({ tsconfig, isIncluded: false }));

  return (path, text) => {
    if (!isTypeScript(path) && /@flow\b/.test(text)) return "flow";
    const nearest = nearestTsconfig(dirname(path));
    let config;
    try {
      config = nearest ? tsconfigOwning(path, read(nearest), read) : undefined;
    } catch {
      return "badTsconfig";
    }
    const { allowJs, checkJs } = config?.options ?? {};
    if (config?.includes(path) && (isTypeScript(path) || (allowJs ?? checkJs))) return inside(config.path);
    const hasTypes = isTypeScript(path) || checkJs || /@ts-check\b/.test(text);
    return hasTypes ? outside(config?.path) : undefined;
  };
}

/** Starts the TypeScript that `break-if check` would use for the file. The caller must close the result. */
export function openCompilerFor(path: string, settings: TypeSettings): ProjectCompiler | undefined {
  const typescript = findCheckingTypeScript([dirname(settings.tsconfig ?? path), "."]);
  if (typescript?.api === "native") return openNativeCompiler(typescript, settings);
  return typescript?.api === "classic" ? openClassicCompiler(loadClassic(typescript), settings) : undefined;
}
