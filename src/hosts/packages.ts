// Finds packages: our own dependencies, and the tools that a project has installed.
import { existsSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

/** Loads one of our dependencies at the moment of use, in place of an `import`. Most runs need few of them. */
export const requireLazily = createRequire(import.meta.url);

const versionsByName = new Map<string, string>();

/** Returns the version of our own package or of one of our dependencies, without loading its code. */
export function versionOf(name: string): string {
  if (!versionsByName.has(name)) {
    const { version } = requireLazily(`${name}/package.json`) as { version: string };
    versionsByName.set(name, version);
  }
  return versionsByName.get(name)!;
}

export interface InstalledPackage {
  /** The name in its package.json. For a package that is installed under an alias, this is not the alias. */
  name: string;
  version: string;
  folder: string;
  /** Resolves as the package's own code does, so requiring the package's name gives this very copy. */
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

/** Resolves the package `name` from each of the folders in turn, and returns the first that is found. */
export function findPackage(name: string, folders: string[]): InstalledPackage | undefined {
  for (const folder of folders) {
    const manifest = findManifest(name, folder);
    if (manifest) return readPackage(manifest);
  }
  return undefined;
}

/** Returns the package whose package.json is directly in `folder`, if there is one. */
export function packageAt(folder: string): InstalledPackage | undefined {
  const manifest = join(folder, "package.json");
  return existsSync(manifest) ? readPackage(manifest) : undefined;
}

/** Matches the start of a path up to the folder of its innermost package, such as `/app/node_modules/@scope/name`. */
const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/;

/** Returns the path of the package.json for each of the last 20 calls that is in node_modules, the nearest first. */
function manifestsOfCallers(): string[] {
  // With this `prepareStackTrace`, V8 makes `stack` an array of call sites and not a string.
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

/**
 * Returns the copy of the package `name` that is on the call stack, or `undefined` if none has called us. This finds
 * the version of a host that does not tell it, even if several copies are installed.
 */
export function callingPackage(name: string): InstalledPackage | undefined {
  const manifests = [...new Set(manifestsOfCallers())].filter(existsSync);
  return manifests.map(readPackage).find((caller) => caller.name === name);
}

/**
 * Returns the copy of a tool that is most likely running: the one that has called us, or else the one that resolves
 * from the process's main script, or else from the folder `project`.
 */
export function runningPackage(name: string, project: string): InstalledPackage | undefined {
  const caller = callingPackage(name);
  if (caller) return caller;
  const script = process.argv[1];
  const folders = script && existsSync(script) ? [dirname(realpathSync(script)), project] : [project];
  return findPackage(name, folders);
}
