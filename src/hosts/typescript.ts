// Finds and loads the TypeScript that a project has installed.
import { existsSync, realpathSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type TypeScript from "typescript";
import { foldersUpFrom, tryReadText } from "./files.ts";
import { findPackage, packageAt, requireLazily, type InstalledPackage } from "./packages.ts";

export interface InstalledTypeScript extends InstalledPackage {
  /** 5 and 6 have the classic API, and 7.1 starts the native one. Other versions have none that we can use. */
  api: "classic" | "native" | undefined;
}

/**
 * Resolves the package `typescript` from each of the folders in turn, and returns the first that is found. That is the
 * copy that tools import. For the one that the command `tsc` runs, use `findTsc`.
 */
export function findTypeScript(folders: string[]): InstalledTypeScript | undefined {
  const installed = findPackage("typescript", folders);
  return installed ? asTypeScript(installed) : undefined;
}

/**
 * Returns the TypeScript that a script such as `…/bin/tsc` belongs to, or `undefined` if it belongs to another package.
 * The package.json decides, since the folder may have the name of an alias.
 */
export function typeScriptOfScript(script: string): InstalledTypeScript | undefined {
  const installed = packageAt(dirname(dirname(script)));
  return installed?.name === "typescript" ? asTypeScript(installed) : undefined;
}

/**
 * Returns the TypeScript that the command `tsc` runs, in the first of these folders that has any. That need not be the
 * package named `typescript`: 7 is often installed under an alias, beside a 6 for the tools that need its API.
 */
export function findTsc(folders: string[]): InstalledTypeScript | undefined {
  for (const folder of folders) {
    const typeScript = findTscInBin(folder) ?? findTscInDependencies(folder) ?? findTypeScript([folder]);
    if (typeScript) return typeScript;
  }
  return undefined;
}

/** Returns the TypeScript behind the nearest `node_modules/.bin/tsc`. */
function findTscInBin(folder: string): InstalledTypeScript | undefined {
  const commands = foldersUpFrom(resolve(folder)).map((ancestor) => join(ancestor, "node_modules/.bin/tsc"));
  const command = commands.find(existsSync);
  return command === undefined ? undefined : typeScriptOfScript(scriptOfCommand(command));
}

/**
 * Returns the TypeScript among the dependencies of the nearest package.json, under any alias. This serves a project
 * without a `.bin` that we can read, as under Plug'n'Play. If there are several, Yarn runs the last by name.
 */
function findTscInDependencies(folder: string): InstalledTypeScript | undefined {
  const manifests = foldersUpFrom(resolve(folder)).map((ancestor) => join(ancestor, "package.json"));
  const manifest = manifests.find(existsSync);
  if (!manifest) return undefined;
  const { dependencies, devDependencies } = requireLazily(manifest) as Record<string, object | undefined>;
  const names = Object.keys({ ...dependencies, ...devDependencies }).sort();
  const packages = names.map((name) => findPackage(name, [folder]));
  const installed = packages.findLast((dependency) => dependency?.name === "typescript");
  return installed ? asTypeScript(installed) : undefined;
}

/** Matches the `../typescript/bin/tsc` in a shell script's `exec node "$basedir/../typescript/bin/tsc"`. */
const RELATIVE_TSC_PATH = /\.\.\/[^"'\n]+\/bin\/tsc(?=["'])/;

/**
 * Returns the script that a command in `.bin` runs. The command is usually a symbolic link to it. With pnpm, and on
 * Windows, it is a shell script that has the relative path.
 */
function scriptOfCommand(command: string): string {
  const relativePath = RELATIVE_TSC_PATH.exec(tryReadText(command) ?? "")?.[0];
  return relativePath ? join(dirname(command), relativePath) : realpathSync(command);
}

/** Adds the kind of API to a package, and points its `folder` at the compiler's real files. */
function asTypeScript(installed: InstalledPackage): InstalledTypeScript {
  // `@typescript/typescript6` only forwards to `@typescript/old`, which has the files.
  const isForwarder = installed.name === "@typescript/typescript6";
  const forwardedTo = isForwarder ? findPackage("@typescript/old", [installed.folder]) : undefined;
  return { ...installed, folder: (forwardedTo ?? installed).folder, api: apiOfVersion(installed.version) };
}

function apiOfVersion(version: string): InstalledTypeScript["api"] {
  const [major = 0, minor = 0] = version.split(".").map(Number);
  if (major < 5 || (major === 7 && minor === 0)) return undefined;
  return major >= 7 ? "native" : "classic";
}

/** Loads the compiler's JavaScript API. Do not call this for TypeScript 7 or later. */
export function loadClassic({ folder, require }: InstalledTypeScript): typeof TypeScript {
  return require(join(folder, "lib/typescript.js")) as typeof TypeScript;
}

/** Returns the copies of TypeScript that this process has loaded already, such as the one of typescript-eslint. */
export function loadedTypeScripts(): (typeof TypeScript)[] {
  const { cache } = requireLazily;
  const paths = Object.keys(cache).filter((path) => /[\\/]lib[\\/]typescript\.js$/.test(path));
  const modules = paths.map((path) => cache[path]!.exports as typeof TypeScript);
  return modules.filter(({ sys }) => sys);
}
