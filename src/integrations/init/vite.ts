// Finds the configs of Vite and Vitest, and gives our plugin to the test projects that do not inherit it.
import { dirname, resolve } from "node:path";
import { globSync } from "tinyglobby";
import { foldersUpFrom, statOf, tryReadText } from "../../hosts/files.ts";
import { isVersionBefore } from "../../hosts/versions.ts";
import { childrenOf, someNode, type Path } from "../../text/tree.ts";
import type { ConfigFile } from "./config-file.ts";
import { configsToHaveIn, findConfigScripts, foldersWithDefaultConfig, optionalConfigsOf } from "./configs.ts";
import { addItem } from "./edits.ts";
import { useImport } from "./imports.ts";
import type { Member } from "./member.ts";
import type { ConfigChange } from "./plugins.ts";
import { OUR_PACKAGE } from "./setup.ts";
import { findExportedConfig, findValuesAt, resolveValues, trailingName } from "./values.ts";

const MENTIONS_PROJECTS = /\b(projects|workspace)\b/;
const VITEST_CONFIG_NAME = /^vite(st)?\.config\.[cm]?[jt]s$/;

/** Before 5, Vitest looks for a config in the folders above, and a project inherits plugins only with `extends`. */
const hasOldVitest = (member: Member): boolean => isVersionBefore(member.versionOf("vitest") ?? "5", "5");

/**
 * Returns the items of `test.projects`, which Vitest 3 calls `test.workspace`. A list that we cannot read is one item.
 */
function testProjectsOf(file: ConfigFile): Path[] {
  const lists = ["projects", "workspace"].flatMap((key) => findValuesAt(findExportedConfig(file), ["test", key]));
  const items = lists.flatMap((list) => (list.node.type === "ArrayExpression" ? childrenOf(list, "elements") : [list]));
  return items.flatMap((item) => resolveValues(item));
}

/** Returns the files and folders that a config names as its test projects, or as what they extend. */
function pathsOfTestProjects(member: Member, configPath: string): string[] {
  const projects = member.setup.tryRead(configPath, testProjectsOf) ?? [];
  const values = [...projects, ...projects.flatMap((project) => findValuesAt(project, ["extends"]))];
  const globs = values.flatMap(({ node }) => (node.type === "StringLiteral" ? [node.value] : []));
  const options = { cwd: dirname(configPath), onlyFiles: false, expandDirectories: false, ignore: ["**/node_modules"] };
  const paths = globs.length > 0 ? globSync(globs, options).map((name) => resolve(options.cwd, name)) : [];
  return paths.filter((path) => statOf(path)?.isDirectory() || /\.[cm]?[jt]s$/.test(path)).sort();
}

/** Returns the config that Vitest takes in `folder`, which may be one to create. */
function vitestConfigsIn(member: Member, folder: string, searchesUpwards: boolean): string[] {
  const folders = searchesUpwards ? foldersUpFrom(folder) : [folder];
  const configsByFolder = folders.map((candidate) => member.filesNamed(VITEST_CONFIG_NAME, candidate));
  return configsByFolder.find((configs) => configs.length > 0) ?? configsToHaveIn(member, [folder], "vite");
}

export function viteConfigsOf(member: Member): string[] {
  const vitestFolders = foldersWithDefaultConfig(member, /^vitest( |$)/);
  const configs = [
    ...optionalConfigsOf(member, "vite", /^vite(?! preview)( |$)/),
    ...vitestFolders.flatMap((folder) => vitestConfigsIn(member, folder, hasOldVitest(member))),
    ...findConfigScripts(member, "vitest"),
  ];
  const existing = configs.filter((path) => member.setup.hasFile(path));
  const projectConfigs = existing
    .flatMap((path) => pathsOfTestProjects(member, path))
    .flatMap((path) => (statOf(path)?.isDirectory() ? vitestConfigsIn(member, path, false) : [path]));
  return [...configs, ...projectConfigs];
}

function extendsAnotherConfig(project: Path, member: Member): boolean {
  const [base] = findValuesAt(project, ["extends"]);
  if (!base) return !hasOldVitest(member);
  return base.node.type !== "BooleanLiteral" || base.node.value;
}

/** The way back is that of the Vite plugin, which removes each use of the import. */
export const testProjectPlugins: ConfigChange = {
  make(file, member) {
    const isReadable = ({ node }: Path): boolean => node.type === "StringLiteral" || node.type === "ObjectExpression";
    if (!MENTIONS_PROJECTS.test(file.text)) return;
    if (!testProjectsOf(file).every(isReadable)) {
      member.setup.unknown.add(`the test projects in ${member.setup.nameOf(file.path)}`);
    }

    const hasOwnPlugins = (project: Path): boolean =>
      project.node.type === "ObjectExpression" && !extendsAnotherConfig(project, member);
    if (!testProjectsOf(file).some(hasOwnPlugins)) return;
    useImport(file, `${OUR_PACKAGE}/vite`, "breakIf", (name) => {
      const lacksPlugin = (project: Path): boolean =>
        hasOwnPlugins(project) &&
        !findValuesAt(project, ["plugins"]).some(({ node }) => someNode(node, (inner) => trailingName(inner) === name));
      for (const index of testProjectsOf(file).keys()) {
        // Each edit makes a new tree.
        const project = testProjectsOf(file)[index]!;
        if (lacksPlugin(project)) addItem(file, ["plugins"], `${name}()`, "start", project);
      }
    });
  },
  takeBack() {},
  manualLines: (path) =>
    MENTIONS_PROJECTS.test(tryReadText(path) ?? "") ? ["plugins: [breakIf()] // in each test project"] : [],
};
