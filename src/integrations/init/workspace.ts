// Finds the members of a project, and tells which of them each file belongs to.
import { basename, dirname, join } from "node:path";
import { globSync } from "tinyglobby";
import { appendTo, memoize } from "../../collections.ts";
import { foldersUpFrom, statOf, tryReadText } from "../../hosts/files.ts";
import { manifestIn, stringsOf, valueAt } from "./data.ts";
import { Member } from "./member.ts";
import type { Setup } from "./setup.ts";

/** The configs in such a folder are data, or other people's. */
const SAMPLE_FOLDER = /^_*(fixtures?|templates?|examples?|samples?|testdata|vendor|third[-_]party)_*$/;

/** Reads the globs under `packages:` in pnpm-workspace.yaml, written as `[a, b]` or as lines of `- a`. */
function readPnpmPatterns(yaml: string): string[] {
  const withoutComments = yaml.replaceAll(/(^|\s)#.*/g, "$1");
  const list = /^packages\s*:\s*(\[[^\]]*\]|(?:-.*\s*)*)/m.exec(withoutComments)?.[1] ?? "";
  const items = [...list.matchAll(/"(.*?)"|'(.*?)'|[^\s,[\]-][^\s,\]]*/g)];
  return items.map(([unquoted, inDoubleQuotes, inSingleQuotes]) => inDoubleQuotes ?? inSingleQuotes ?? unquoted);
}

const isExclusion = (pattern: string): boolean => pattern.startsWith("!");

/** Returns the sorted paths of the package.json files that the workspace in `root` lists. */
function findWorkspaceManifests(root: string, pnpmYaml: string): string[] {
  const workspaces = manifestIn(root)?.workspaces;
  const pnpmPatterns = readPnpmPatterns(pnpmYaml);
  // For npm, a later pattern overrides an earlier one. For pnpm, an exclusion always wins.
  const patterns = [workspaces, valueAt(workspaces, "packages"), pnpmPatterns, pnpmPatterns.filter(isExclusion)];

  const manifests = new Set<string>();
  for (const pattern of patterns.flatMap(stringsOf)) {
    const glob = `${pattern.replaceAll(/^!|\/$/g, "")}/package.json`;
    for (const name of globSync(glob, { cwd: root, ignore: ["**/node_modules"], expandDirectories: false })) {
      if (isExclusion(pattern)) manifests.delete(join(root, name));
      else manifests.add(join(root, name));
    }
  }
  return [...manifests].sort();
}

/** Whether the folder is a package of its own. A package.json with only a `type` does not make it one. */
function isPackageFolder(folder: string): boolean {
  const { name, scripts, dependencies, devDependencies } = manifestIn(folder) ?? {};
  return Boolean(name ?? scripts ?? dependencies ?? devDependencies);
}

/**
 * Gives each member the files in its subfolders. Returns the other files, by the folder that keeps them apart: one of
 * samples, or a package outside the workspace. Hidden folders are skipped, since tools keep their output there.
 */
function distributeFiles(setup: Setup, members: Member[]): Map<string, string[]> {
  const membersByFolder = new Map(members.map((member) => [member.folder, member]));
  // An owner is a member, or the path of a folder that keeps its files apart. A hidden folder has none.
  const ownerOfFolder: (folder: string) => Member | string | undefined = memoize((folder: string) => {
    const member = membersByFolder.get(folder);
    if (member) return member;
    const outerOwner = ownerOfFolder(dirname(folder));
    if (!(outerOwner instanceof Member)) return outerOwner;
    const name = basename(folder);
    if (name.startsWith(".")) return undefined;
    return SAMPLE_FOLDER.test(name) || isPackageFolder(folder) ? folder : outerOwner;
  });

  const foreignFiles = new Map<string, string[]>();
  for (const path of setup.tree.files) {
    const owner = ownerOfFolder(dirname(path));
    if (typeof owner === "string") appendTo(foreignFiles, owner, path);
    else if (owner && owner.folder !== dirname(path)) owner.nestedFiles.push(path);
  }
  return foreignFiles;
}

export interface Workspace {
  /** The root package comes first. One whose package.json cannot be read is left out, and for the root, all are. */
  members: Member[];
  /** The files that belong to no member, by their folder. */
  foreignFiles: Map<string, string[]>;
}

export function readWorkspace(setup: Setup): Workspace {
  const members: Member[] = [];
  function addMember(manifestPath: string): void {
    setup.attempt(manifestPath, [], (file) => members.push(new Member(setup, manifestPath, file.data)));
  }

  const rootManifestPath = join(setup.root, "package.json");
  addMember(rootManifestPath);
  if (members.length === 0) return { members, foreignFiles: new Map() };
  setup.attempt(join(setup.root, "pnpm-workspace.yaml"), [], ({ text }) => {
    for (const path of findWorkspaceManifests(setup.root, text)) {
      // An ignored package is generated.
      if (path !== rootManifestPath && !setup.tree.isIgnored(path)) addMember(path);
    }
  });
  return { members, foreignFiles: distributeFiles(setup, members) };
}

/** Returns the root of the workspace that has the package in `folder` as a member, if that root is above it. */
export function findWorkspaceAbove(folder: string): string | undefined {
  return foldersUpFrom(dirname(folder)).find((root) => {
    if (!statOf(join(root, "package.json"))) return false;
    const pnpmYaml = tryReadText(join(root, "pnpm-workspace.yaml")) ?? "";
    return findWorkspaceManifests(root, pnpmYaml).includes(join(folder, "package.json"));
  });
}
