import { statSync, type Stats } from "node:fs";
import { createRequire } from "node:module";

/** Loads a dependency when it is first needed. Most runs need few of them. */
export const requireLazily = createRequire(import.meta.url);

const versions = new Map<string, string>();

/** The version of this package or of a dependency, which is not loaded for that. */
export function versionOf(name: string): string {
  if (!versions.has(name)) versions.set(name, (requireLazily(`${name}/package.json`) as { version: string }).version);
  return versions.get(name)!;
}

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
