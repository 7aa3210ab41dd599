// A package of the project. A member is the package that the command is run in, or a package of its workspace. A
// member's manifest is its package.json.
import { basename, dirname, join } from "node:path";
import semver from "semver";
import { entriesIn, foldersUpFrom } from "../../hosts/files.ts";
import { findPackage } from "../../hosts/packages.ts";
import { manifestIn, stringsOf, valueAt } from "./data.ts";
import type { KeyPath } from "./later-changes.ts";
import type { Setup } from "./setup.ts";
import { configGivenIn, parseShellScript, type ShellCommand } from "./shell.ts";

export const DEPENDENCY_KEYS = ["devDependencies", "dependencies"];

/** Matches a range with a single version, such as `^5.9.2`, `~5.9` or `5.x`. Captures its operator, major and minor. */
const SIMPLE_VERSION_RANGE = /^([~^=]?)v?(\d+)(?:\.(\d+))?[\w.*-]*$/;

/** Matches the words after `pnpm`, `yarn` or `bun` that are no program's name: flags, paths and built-in commands. */
export const PACKAGE_MANAGER_WORD =
  /^-|[./]|^(add|audit|build|check|ci|clean|dedupe|deploy|i|install|link|npm|outdated|pack|pm|publish|remove|start|test|up|update|upgrade|version|workspaces?)$/;

const rangeIn = (manifest: unknown, name: string): string | undefined =>
  DEPENDENCY_KEYS.flatMap((key) => stringsOf(valueAt(manifest, key, name)))[0];

/** An entry of `scripts` in package.json, or a command of `lint-staged`. */
export interface PackageScript {
  /** Where it is in package.json. */
  keys: KeyPath;
  name: string;
  text: string;
}

/** Returns each string in `value`, which is at `keys` in package.json. `lint-staged` may have arrays of commands. */
function scriptsAt(keys: KeyPath, value: unknown): PackageScript[] {
  if (typeof value === "string") return [{ keys, name: String(keys[1]), text: value }];
  if (typeof value !== "object" || value === null) return [];
  const keyOf = (key: string): string | number => (Array.isArray(value) ? Number(key) : key);
  return Object.entries(value).flatMap(([key, item]) => scriptsAt([...keys, keyOf(key)], item));
}

export class Member {
  readonly folder: string;
  /** The files in the member's subfolders that may be its configs. */
  readonly nestedFiles: string[] = [];
  readonly scripts: PackageScript[];
  /** The package.json of this member and of each folder above it, the nearest first. */
  readonly #manifestsUpwards: unknown[];
  #commands: ShellCommand[] | undefined;

  constructor(
    readonly setup: Setup,
    readonly manifestPath: string,
    /** The content of package.json before any of our changes. */
    readonly manifest: Record<string, unknown>,
  ) {
    this.folder = dirname(manifestPath);
    this.scripts = ["scripts", "lint-staged"].flatMap((key) => scriptsAt([key], manifest[key]));
    this.#manifestsUpwards = foldersUpFrom(this.folder).map(manifestIn);
    for (const name of Object.keys(manifest.scripts ?? {})) setup.scriptNames.add(name);
  }

  /** Returns the version range that this member's own package.json gives for a dependency. */
  ownRangeOf(name: string): string | undefined {
    return rangeIn(this.manifest, name);
  }

  /** Returns the range in this member's package.json, or else in the nearest one above it. */
  #nearestRangeOf(name: string): string | undefined {
    return this.#manifestsUpwards.flatMap((manifest) => rangeIn(manifest, name) ?? [])[0];
  }

  /** Whether this member, or a package in a folder above it, depends on at least one of `names`. */
  hasDependency(...names: string[]): boolean {
    return names.some((name) => this.#nearestRangeOf(name) !== undefined);
  }

  /**
   * Estimates which version of a dependency the member will have after an install. If `^5.2` or `5` is not installed
   * yet, the result is "5.99", which stands for the newest 5.
   */
  versionOf(name: string, range = this.#nearestRangeOf(name)): string | undefined {
    const installed = findPackage(name, [this.folder])?.version;
    const [, operator, major, minor] = SIMPLE_VERSION_RANGE.exec(range ?? "") ?? [];
    if (!major) return installed;
    const fixesMinor = operator !== "^" || major === "0";
    if (fixesMinor && minor) return installed && semver.satisfies(installed, range!) ? installed : `${major}.${minor}`;
    const [installedMajor, installedMinor] = installed?.split(".") ?? [];
    const isInstalledInRange = installedMajor === major && Number(installedMinor) >= Number(minor ?? 0);
    return isInstalledInRange ? installed : `${major}.99`;
  }

  hasScript(name: string): boolean {
    return typeof valueAt(this.manifest, "scripts", name) === "string";
  }

  /** Returns the commands in one of this member's scripts, or `undefined` if it cannot be parsed. */
  commandsIn(script: string): ShellCommand[] | undefined {
    const isProgram = (name: string): boolean => !PACKAGE_MANAGER_WORD.test(name) && !this.hasScript(name);
    return parseShellScript(script, this.folder, isProgram);
  }

  /** Returns the commands of all scripts whose line matches, such as `/^vite build/`. */
  commandsLike(pattern: RegExp): ShellCommand[] {
    this.#commands ??= this.scripts.flatMap(({ text }) => this.commandsIn(text) ?? []);
    return this.#commands.filter(({ line }) => pattern.test(line));
  }

  /** Returns the sorted paths of the files directly in `folder` whose names match. */
  filesNamed(pattern: RegExp, folder = this.folder): string[] {
    const matches = entriesIn(folder).filter(({ name }) => pattern.test(name));
    const paths = matches.map(({ name }) => join(folder, name));
    return paths.filter((path) => this.setup.hasFile(path)).sort();
  }

  /** The same, for the member's folder and then its subfolders. */
  configsNamed(pattern: RegExp): string[] {
    const nested = this.nestedFiles.filter((path) => pattern.test(basename(path)) && this.setup.hasFile(path));
    return [...this.filesNamed(pattern), ...nested];
  }

  /** Returns the paths of the existing files that the scripts pass to `program` with `--config`. */
  configsGivenTo(program: string): string[] {
    const paths = this.commandsLike(new RegExp(`^${program} `)).flatMap((command) => configGivenIn(command) ?? []);
    return paths.filter((path) => this.setup.hasFile(path));
  }

  /** Describes one of the member's scripts for a message, as `"build"` or `"build" in apps/web`. */
  describeScript(name: string): string {
    const folder = this.setup.nameOf(this.folder);
    return JSON.stringify(name) + (folder ? ` in ${folder}` : "");
  }
}
