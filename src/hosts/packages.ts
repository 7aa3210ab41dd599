// Finds packages: our own dependencies, and the tools that a project has installed.
import { existsSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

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

function packageOf(manifestPath: string): InstalledPackage {
  const path = realpathSync(manifestPath);
  const require = createRequire(path);
  const { name, version } = require(path) as { name: string; version: string };
  return { name, version, folder: dirname(path), require };
}

/** The package that is found from the first of these folders that has one. */
export function findPackage(name: string, folders: string[]): InstalledPackage | undefined {
  for (const folder of folders) {
    const found = manifestOf(name, folder);
    if (found) return packageOf(found);
  }
  return undefined;
}

/** The package whose own folder this is. */
export function packageAt(folder: string): InstalledPackage | undefined {
  const manifest = join(folder, "package.json");
  return existsSync(manifest) ? packageOf(manifest) : undefined;
}

/** The manifests of the installed packages whose code has called us, the nearest first. */
function manifestsOfCallers(): string[] {
  const { prepareStackTrace, stackTraceLimit } = Error as { prepareStackTrace?: unknown; stackTraceLimit: number };
  Object.assign(Error, { prepareStackTrace: (_error: Error, calls: unknown) => calls, stackTraceLimit: 20 });
  const calls = new Error().stack as unknown as NodeJS.CallSite[];
  Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  return calls
    .map((call) => call.getFileName() ?? "")
    .map((file) => (file.startsWith("file:") ? fileURLToPath(file) : file))
    .flatMap((file) => /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(file)?.[0] ?? [])
    .map((folder) => join(folder, "package.json"));
}

/** The copy of a tool that has called us. */
export function callingPackage(name: string): InstalledPackage | undefined {
  const callers = [...new Set(manifestsOfCallers())].filter(existsSync).map(packageOf);
  return callers.find((caller) => caller.name === name);
}

/** If no copy of a tool has called us, it is most likely that of the process's script, or of `project`. */
export function runningPackage(name: string, project: string): InstalledPackage | undefined {
  const script = process.argv[1];
  return (
    callingPackage(name) ??
    findPackage(name, [...(script && existsSync(script) ? [dirname(realpathSync(script))] : []), project])
  );
}
