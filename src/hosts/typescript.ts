// Which TypeScript a project has.
import { existsSync, realpathSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type TypeScript from "typescript";
import { foldersUpFrom, textOf } from "./files.ts";
import { findPackage, packageAt, requireLazily, type InstalledPackage } from "./packages.ts";

export interface InstalledTypeScript extends InstalledPackage {
  /** 5 and 6 have the classic API, and 7.1 starts the native one. Other versions have none that we can use. */
  api: "classic" | "native" | undefined;
}

/** The one that is found from the first of these folders that has any. */
export function findTypeScript(folders: string[]): InstalledTypeScript | undefined {
  const found = findPackage("typescript", folders);
  return found && asTypeScript(found);
}

/** The one that `script`, such as `bin/tsc`, belongs to. Its folder may have the name of an alias. */
export function typeScriptOfScript(script: string): InstalledTypeScript | undefined {
  const found = packageAt(dirname(dirname(script)));
  return found?.name === "typescript" ? asTypeScript(found) : undefined;
}

/**
 * The one that `tsc` runs in the first of these folders that has any. That need not be the package named `typescript`:
 * 7 is often installed under an alias, beside a 6 for the tools that need its API.
 */
export function findTsc(folders: string[]): InstalledTypeScript | undefined {
  for (const folder of folders) {
    const found = linkedTsc(folder) ?? declaredTsc(folder) ?? findTypeScript([folder]);
    if (found) return found;
  }
  return undefined;
}

function linkedTsc(folder: string): InstalledTypeScript | undefined {
  const commands = foldersUpFrom(resolve(folder)).map((one) => join(one, "node_modules/.bin/tsc"));
  const command = commands.find(existsSync);
  return command === undefined ? undefined : typeScriptOfScript(scriptOfCommand(command));
}

/**
 * For a project without a `.bin` that we can read, as under Plug'n'Play.
 * Of the project's dependencies that bring a `tsc`, Yarn runs the last by name.
 */
function declaredTsc(folder: string): InstalledTypeScript | undefined {
  const manifests = foldersUpFrom(resolve(folder)).map((one) => join(one, "package.json"));
  const manifest = manifests.find(existsSync);
  if (!manifest) return undefined;
  const { dependencies, devDependencies } = requireLazily(manifest) as Record<string, object | undefined>;
  const names = Object.keys({ ...dependencies, ...devDependencies }).sort();
  const found = names.map((name) => findPackage(name, [folder])).findLast((one) => one?.name === "typescript");
  return found && asTypeScript(found);
}

/** A command is a link to its script. With pnpm, and on Windows, it is a shell script with the relative path. */
function scriptOfCommand(command: string): string {
  const named = /\.\.\/[^"'\n]+\/bin\/tsc(?=["'])/.exec(textOf(command))?.[0];
  return named ? join(dirname(command), named) : realpathSync(command);
}

function asTypeScript(found: InstalledPackage): InstalledTypeScript {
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
