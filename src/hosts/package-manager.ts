// Detects which package manager a project uses, for the commands that our messages suggest.
import { join } from "node:path";
import { foldersUpFrom, statOf, tryReadText } from "./files.ts";

/**
 * `files` are those that show that a project uses the manager. npm is last, since a stray package-lock.json is common.
 */
const MANAGERS = [
  {
    name: "pnpm",
    addDev: "add -D",
    remove: "remove",
    folderFlag: "--dir",
    files: ["pnpm-lock.yaml", "pnpm-workspace.yaml"],
  },
  { name: "bun", addDev: "add -d", remove: "remove", folderFlag: "--cwd", files: ["bun.lock", "bun.lockb"] },
  { name: "yarn", addDev: "add -D", remove: "remove", folderFlag: "--cwd", files: ["yarn.lock", ".yarnrc.yml"] },
  {
    name: "npm",
    addDev: "install -D",
    remove: "uninstall",
    folderFlag: "--workspace",
    files: ["package-lock.json", "npm-shrinkwrap.json"],
  },
];

type Manager = (typeof MANAGERS)[number];

interface PackageManagerCommands {
  /** Such as "pnpm install". */
  install: string;
  /** Such as "pnpm add -D". The caller appends the names of the packages. */
  addDev: string;
  /**
   * Returns a command such as "pnpm remove". With `member`, a quoted path, it works on that member of the workspace.
   */
  remove: (member?: string) => string;
  /** Whether `addDev` takes `--allow-build`, which pnpm needs to run the install script of a dependency. */
  needsAllowBuild: boolean;
}

/** Matches the user agent of a pnpm before 10.4, which brought `--allow-build`. */
const PNPM_WITHOUT_ALLOW_BUILD = /^pnpm\/(\d|10\.[0-3])\./;

/** Returns the commands to run in `folder`, for the package manager that its project uses. */
export function packageManagerOf(folder: string): PackageManagerCommands {
  const folders = foldersUpFrom(folder);
  const userAgent = process.env.npm_config_user_agent ?? "";
  const npm = MANAGERS.at(-1)!;
  const { name, addDev, remove, folderFlag } = nearestManager(folders) ?? managerNamedIn(userAgent) ?? npm;
  const packageFolder = folders.find((ancestor) => hasFile(ancestor, "package.json")) ?? folder;
  const rootFlag = workspaceRootFlag(name, packageFolder);
  return {
    install: `${name} install`,
    addDev: `${name} ${addDev}${rootFlag}`,
    remove: (member) => (member ? `${name} ${folderFlag}=${member} ${remove}` : `${name} ${remove}${rootFlag}`),
    needsAllowBuild: name === "pnpm" && !PNPM_WITHOUT_ALLOW_BUILD.test(userAgent),
  };
}

/** Whether the workspace in `root` is installed with Yarn 2 or later. */
export function usesModernYarn(root: string): boolean {
  const isDeclared = /"packageManager"\s*:\s*"yarn@[2-9]/.test(readOrEmpty(root, "package.json"));
  return isDeclared || /^__metadata:/m.test(readOrEmpty(root, "yarn.lock"));
}

/** Returns the manager of the first folder that declares one, or has the files of one. */
function nearestManager(folders: string[]): Manager | undefined {
  for (const folder of folders) {
    const manager =
      managerDeclaredIn(folder) ?? MANAGERS.find(({ files }) => files.some((file) => hasFile(folder, file)));
    if (manager) return manager;
  }
  return undefined;
}

/** Returns the manager that the `packageManager` field of the folder's package.json names. */
function managerDeclaredIn(folder: string): Manager | undefined {
  const field = /"packageManager"\s*:\s*"(.*?)"/.exec(readOrEmpty(folder, "package.json"));
  return field ? managerNamedIn(field[1]!) : undefined;
}

/** `text` is a `packageManager` field, like "pnpm@10.1.0", or a user agent, like "pnpm/10.1.0 npm/? node/v22". */
function managerNamedIn(text: string): Manager | undefined {
  const [name] = text.split(/[@/]/);
  return MANAGERS.find((manager) => manager.name === name);
}

/** pnpm and Yarn 1 add a package to the root of a workspace only with a flag. Returns it after a space, or else "". */
function workspaceRootFlag(managerName: string, folder: string): string {
  if (managerName === "pnpm" && /^packages\s*:/m.test(readOrEmpty(folder, "pnpm-workspace.yaml"))) return " -w";
  const isYarn1 = managerName === "yarn" && /^# yarn lockfile v1/m.test(readOrEmpty(folder, "yarn.lock"));
  if (isYarn1 && /"workspaces"\s*:/.test(readOrEmpty(folder, "package.json"))) return " -W";
  return "";
}

function hasFile(folder: string, file: string): boolean {
  return statOf(join(folder, file)) !== undefined;
}

function readOrEmpty(folder: string, file: string): string {
  return tryReadText(join(folder, file)) ?? "";
}
