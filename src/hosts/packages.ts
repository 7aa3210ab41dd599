// Finds packages: our own dependencies, and the tools that a project has installed.
import { existsSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";

/** Loads a dependency when it is first needed. Most runs need few of them. */
export const requireLazily = createRequire(import.meta.url);

const versions = new Map<string, string>();

/** The version of this package or of a dependency, which is not loaded for that. */
export function versionOf(name: string): string {
  if (!versions.has(name)) versions.set(name, (requireLazily(`${name}/package.json`) as { version: string }).version);
  return versions.get(name)!;
}

export interface InstalledPackage {
  /** Its own name, which differs from the one asked for if that is an alias. */
  name: string;
  version: string;
  folder: string;
  /** Resolves as the package's own code does, so its name leads to itself. */
  require: NodeJS.Require;
}

function manifestOf(name: string, folder: string): string | undefined {
  const { resolve: resolveThere } = createRequire(resolve(folder, "_"));
  // A package need not export its manifest, so the folders are searched directly wherever they exist.
  if (!process.versions.pnp) {
    return resolveThere
      .paths(name)
      ?.map((modules) => join(modules, name, "package.json"))
      .find(existsSync);
  }
  try {
    return resolveThere(`${name}/package.json`);
  } catch {
    return undefined;
  }
}

/** The package that is found from the first of these folders that has one. */
export function findPackage(name: string, folders: string[]): InstalledPackage | undefined {
  for (const folder of folders) {
    const found = manifestOf(name, folder);
    if (!found) continue;
    const path = realpathSync(found);
    const require = createRequire(path);
    const manifest = require(path) as { name: string; version: string };
    return { name: manifest.name, version: manifest.version, folder: dirname(path), require };
  }
  return undefined;
}

/** The tool that runs us. Where it is not the process's own script, it is most likely the one of `project`. */
export function runningPackage(name: string, project: string): InstalledPackage | undefined {
  const script = process.argv[1];
  return findPackage(name, [...(script && existsSync(script) ? [dirname(realpathSync(script))] : []), project]);
}
