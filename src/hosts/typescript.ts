// Which TypeScript a project has.
import { join } from "node:path";
import type TypeScript from "typescript";
import { findPackage, requireLazily, type InstalledPackage } from "./packages.ts";

export interface InstalledTypeScript extends InstalledPackage {
  /** 5 and 6 have the classic API, and 7.1 starts the native one. Other versions have none that we can use. */
  api: "classic" | "native" | undefined;
}

/** The one that is found from the first of these folders that has any. */
export function findTypeScript(folders: string[]): InstalledTypeScript | undefined {
  const found = findPackage("typescript", folders);
  if (!found) return undefined;
  const [major = 0, minor = 0] = found.version.split(".").map(Number);
  const api = major < 5 || (major === 7 && minor === 0) ? undefined : major >= 7 ? "native" : "classic";
  // That package only forwards to the real one.
  const real = found.name === "@typescript/typescript6" ? findPackage("@typescript/old", [found.folder]) : undefined;
  return { ...found, folder: (real ?? found).folder, api };
}

/** Not for 7 or later. */
export function loadClassic({ folder, require }: InstalledTypeScript): typeof TypeScript {
  return require(join(folder, "lib/typescript.js")) as typeof TypeScript;
}

/** The copies that this process has loaded already, as typescript-eslint does. */
export function loadedTypeScripts(): (typeof TypeScript)[] {
  const { cache } = requireLazily;
  return Object.keys(cache)
    .filter((path) => /[\\/]lib[\\/]typescript\.js$/.test(path))
    .map((path) => cache[path]!.exports as typeof TypeScript)
    .filter(({ sys }) => sys);
}
