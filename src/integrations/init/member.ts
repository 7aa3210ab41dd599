// The packages of a project. A member is the package that `init` is run in, or a package of its workspace. A member's
// manifest is its package.json.
import { dirname, join, resolve } from "node:path";
import { globSync } from "tinyglobby";
import { entriesIn, foldersUpFrom, statOf, tryReadText } from "../../hosts/files.ts";
import { findPackage } from "../../hosts/packages.ts";
import type { Setup } from "./setup.ts";
import { formatShellCommand, parseShellScript, type ShellWord } from "./shell.ts";

export const DEPENDENCY_KEYS = ["devDependencies", "dependencies"];

/** Matches the text of `dependencies` or `devDependencies` in a package.json, up to the closing brace. */
const DEPENDENCY_LIST = /"(dev)?dependencies"\s*:\s*\{[^}]*/gi;

/** Matches a range with a single version, such as `^5.9.2`, `~5.9` or `5.x`. Captures its operator, major and minor. */
const SIMPLE_VERSION_RANGE = /^([~^=]?)v?(\d+)(?:\.(\d+))?[\w.*-]*$/;

/** Matches the words after `pnpm`, `yarn` or `bun` that are no program's name: flags, paths and built-in commands. */
const PACKAGE_MANAGER_WORD = /^-|[./]|^(add|build|dlx|install|remove|test|workspaces?)$/;

const CONFIG_FLAG = / (?:-c|--config|--config-file)[ =](\S+)/;

/** Returns `data?.[key1]?.[key2]…`, for data of any shape. */
export function valueAt(data: unknown, ...keys: string[]): unknown {
  return keys.reduce((value, key) => (value as Record<string, unknown> | null | undefined)?.[key], data);
}

/** Returns the strings in an array, `[value]` for a string, and `[]` for anything else. */
export const stringsOf = (value: unknown): string[] => [value].flat().filter((item) => typeof item === "string");

export class Member {
  readonly folder: string;

  constructor(
    readonly setup: Setup,
    readonly manifestPath: string,
    /** The content of package.json before any of our changes. */
    readonly manifest: Record<string, unknown>,
  ) {
    this.folder = dirname(manifestPath);
  }

  /** Returns the version range that this member's own package.json gives for a dependency. */
  rangeOf(name: string): string | undefined {
    return DEPENDENCY_KEYS.flatMap((key) => stringsOf(valueAt(this.manifest, key, name)))[0];
  }

  /** Whether this member, or a package in a folder above it, depends on at least one of `names`. */
  hasDependency(...names: string[]): boolean {
    const manifests = foldersUpFrom(this.folder).map((folder) => tryReadText(join(folder, "package.json")) ?? "");
    const dependencyLists = manifests.join().match(DEPENDENCY_LIST) ?? [];
    return names.some((name) => dependencyLists.some((list) => list.includes(`"${name}"`)));
  }

  /**
   * Estimates which version of a dependency the member will have after an install. If `^5.2` or `5` is not installed
   * yet, the result is "5.99", which stands for the newest 5.
   */
  versionOf(name: string, range = this.rangeOf(name)): string | undefined {
    const installed = findPackage(name, [this.folder])?.version;
    const [, operator, major, minor] = SIMPLE_VERSION_RANGE.exec(range ?? "") ?? [];
    if (!major) return installed;
    if (operator !== "^" && minor) return `${major}.${minor}`;
    const [installedMajor, installedMinor] = installed?.split(".") ?? [];
    const isInstalledInRange = installedMajor === major && Number(installedMinor) >= Number(minor ?? 0);
    return isInstalledInRange ? installed : `${major}.99`;
  }

  /** Returns the words of each command in one of this member's scripts. */
  commandsIn(script: string): ShellWord[][] {
    const isProgram = (name: string): boolean =>
      !PACKAGE_MANAGER_WORD.test(name) && !valueAt(this.manifest, "scripts", name);
    return parseShellScript(script, isProgram);
  }

  /** The commands of all scripts, such as "vite build", without any `break-if exec` before them. */
  get commands(): string[] {
    const scripts = stringsOf(Object.values(this.manifest.scripts ?? {}));
    return scripts
      .flatMap((script) => this.commandsIn(script))
      .map((words) => formatShellCommand(words).replace(/^break-if exec /, ""));
  }

  /** Returns the sorted paths of the files directly in `folder` whose names match. */
  filesNamed(pattern: RegExp, folder = this.folder): string[] {
    const matches = entriesIn(folder).filter(({ name }) => pattern.test(name));
    const paths = matches.map(({ name }) => join(folder, name));
    return paths.filter((path) => statOf(path)?.isFile()).sort();
  }

  /** Returns the paths of the existing files that the scripts pass to `program` with `--config`. */
  configsGivenTo(program: RegExp): string[] {
    const paths: string[] = [];
    for (const command of this.commands) {
      const programName = command.split(" ")[0]!;
      const configName = CONFIG_FLAG.exec(command)?.[1];
      if (program.test(programName) && configName !== undefined) paths.push(resolve(this.folder, configName));
    }
    return paths.filter((path) => statOf(path)?.isFile());
  }
}

/** Reads the globs under `packages:` in pnpm-workspace.yaml, written as `[a, b]` or as lines of `- a`. */
function readPnpmPatterns(folder: string): string[] {
  const yaml = tryReadText(join(folder, "pnpm-workspace.yaml")) ?? "";
  const withoutComments = yaml.replaceAll(/(^|\s)#.*/g, "$1");
  const list = /^packages\s*:\s*(\[[^\]]*\]|(?:-.*\s*)*)/m.exec(withoutComments)?.[1] ?? "";
  const items = [...list.matchAll(/"(.*?)"|'(.*?)'|[^\s,[\]-][^\s,\]]*/g)];
  return items.map(([unquoted, inDoubleQuotes, inSingleQuotes]) => inDoubleQuotes ?? inSingleQuotes ?? unquoted);
}

/** Returns the sorted paths of the package.json files that the root's workspace globs match. */
function findWorkspaceManifests({ setup, manifest }: Member): string[] {
  const { workspaces } = manifest;
  const patterns = [workspaces, valueAt(workspaces, "packages"), readPnpmPatterns(setup.root)].flatMap(stringsOf);
  const relativePaths = globSync(
    patterns.map((pattern) => `${pattern.replace(/\/$/, "")}/package.json`),
    { cwd: setup.root, ignore: ["**/node_modules"], expandDirectories: false },
  );
  return relativePaths.sort().map((path) => join(setup.root, path));
}

/**
 * Returns the root package, followed by those of its workspace. A package whose package.json cannot be read is left
 * out, with a note. If that is the root, the result is empty.
 */
export function findMembers(setup: Setup): Member[] {
  const members: Member[] = [];
  function addMember(manifestPath: string): void {
    setup.attempt(manifestPath, [], (file) => members.push(new Member(setup, manifestPath, file.data)));
  }

  const rootManifestPath = join(setup.root, "package.json");
  addMember(rootManifestPath);
  const [rootMember] = members;
  if (!rootMember) return [];
  for (const path of findWorkspaceManifests(rootMember)) {
    if (path !== rootManifestPath) addMember(path);
  }
  return members;
}
