// Finds packages: our own dependencies, and the tools that a project has installed.
import { existsSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

/** Loads a dependency when it is first needed. Most runs need few of them. */
export const requireLazily = createRequire(import.meta.url);

const versionsByName = new Map<string, string>();

/** The version of this package or of a dependency, which is not loaded for that. */
export function versionOf(name: string): string {
  if (!versionsByName.has(name)) {
    const { version } = requireLazily(`${name}/package.json`) as { version: string };
    versionsByName.set(name, version);
  }
  return versionsByName.get(name)!;
}

export interface InstalledPackage {
  /** Its own name, which differs from the one asked for if that is an alias. */
  name: string;
  version: string;
  folder: string;
  /** Resolves as the package's own code does, so its name leads to itself. */
  require: NodeJS.Require;
}

/** Returns the path of the package.json of the package `name`, as code in `folder` would resolve it. */
function findManifest(name: string, folder: string): string | undefined {
  // `createRequire` wants the path of a file, which need not exist.
  const { resolve: resolveFromFolder } = createRequire(resolve(folder, "_"));
  // A package need not export its package.json, so search node_modules directly. Only Plug'n'Play has no such folders.
  if (!process.versions.pnp) {
    const moduleFolders = resolveFromFolder.paths(name) ?? [];
    return moduleFolders.map((moduleFolder) => join(moduleFolder, name, "package.json")).find(existsSync);
  }
  try {
    return resolveFromFolder(`${name}/package.json`);
  } catch {
    return undefined;
  }
}

function readPackage(manifestPath: string): InstalledPackage {
  const path = realpathSync(manifestPath);
  const require = createRequire(path);
  const { name, version } = require(path) as { name: string; version: string };
  return { name, version, folder: dirname(path), require };
}

/** The package that is found from the first of these folders that has one. */
export function findPackage(name: string, folders: string[]): InstalledPackage | undefined {
  for (const folder of folders) {
    const manifest = findManifest(name, folder);
    if (manifest) return readPackage(manifest);
  }
  return undefined;
}

/** The package whose own folder this is. */
export function packageAt(folder: string): InstalledPackage | undefined {
  const manifest = join(folder, "package.json");
  return existsSync(manifest) ? readPackage(manifest) : undefined;
}

/** Matches the start of a path up to the folder of its innermost package, such as `/app/node_modules/@scope/name`. */
const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/;

/** Returns the path of the package.json for each of the last 20 calls that is in node_modules, the nearest first. */
function manifestsOfCallers(): string[] {
  const { prepareStackTrace, stackTraceLimit } = Error as { prepareStackTrace?: unknown; stackTraceLimit: number };
  Object.assign(Error, { prepareStackTrace: (_error: Error, calls: unknown) => calls, stackTraceLimit: 20 });
  const calls = new Error().stack as unknown as NodeJS.CallSite[];
  Object.assign(Error, { prepareStackTrace, stackTraceLimit });

  const manifests: string[] = [];
  for (const call of calls) {
    const pathOrUrl = call.getFileName() ?? "";
    const path = pathOrUrl.startsWith("file:") ? fileURLToPath(pathOrUrl) : pathOrUrl;
    const folder = PACKAGE_FOLDER.exec(path)?.[0];
    if (folder) manifests.push(join(folder, "package.json"));
  }
  return manifests;
}

/** The copy of a tool that has called us. */
export function callingPackage(name: string): InstalledPackage | undefined {
  const manifests = [...new Set(manifestsOfCallers())].filter(existsSync);
  return manifests.map(readPackage).find((caller) => caller.name === name);
}

/** If no copy of a tool has called us, it is most likely that of the process's script, or of `project`. */
export function runningPackage(name: string, project: string): InstalledPackage | undefined {
  const caller = callingPackage(name);
  if (caller) return caller;
  const script = process.argv[1];
  const folders = script && existsSync(script) ? [dirname(realpathSync(script)), project] : [project];
  return findPackage(name, folders);
}
