// Adds the editor's plugin to each tsconfig.json, or to the config that a tool makes one from, and takes it out again.
import { dirname, resolve } from "node:path";
import { createRequire } from "node:module";
import { isDeepStrictEqual } from "node:util";
import { tsconfigAt } from "../../hosts/tsconfig.ts";
import type { Path } from "../../text/tree.ts";
import { isWithin } from "../shared/paths.ts";
import type { ConfigFile } from "./config-file.ts";
import { addItem, printConfigValue, setValue } from "./edits.ts";
import { stringsOf, valueAt } from "./data.ts";
import type { Member } from "./member.ts";
import { lineToList, removeItemsAt, type ConfigChange } from "./plugins.ts";
import { removeItem } from "./removals.ts";
import { OUR_PACKAGE, type Setup } from "./setup.ts";
import { findExportedConfig, findValuesAt, hasString } from "./values.ts";

const EDITOR_PLUGIN = { name: `${OUR_PACKAGE}/typescript` };
const PLUGINS_KEY_PATH = ["compilerOptions", "plugins"];

const isEditorPluginName = (name: unknown): boolean => name === EDITOR_PLUGIN.name || name === OUR_PACKAGE;
const isEditorPlugin = (plugin: unknown): boolean => isEditorPluginName(valueAt(plugin, "name"));
const namesEditorPlugin = ({ node }: Path): boolean => hasString(node, isEditorPluginName);

/** Resolves an entry of `extends`, which may omit ".json", or name only a package. */
function resolveBaseConfig(path: string, name: string): string | undefined {
  for (const candidate of [name, `${name}.json`, `${name}/tsconfig.json`]) {
    try {
      const basePath = createRequire(path).resolve(candidate);
      if (basePath.endsWith(".json")) return basePath;
    } catch {
      // The next candidate may exist.
    }
  }
  return undefined;
}

/**
 * Returns the `plugins` that a tsconfig.json inherits, or `undefined` if what it extends cannot be read. Unlike
 * `readTsconfig`, this sees the changes that this run has made in memory.
 */
function inheritedPluginsOf(setup: Setup, file: ConfigFile, visited: ConfigFile[] = []): unknown[] | undefined {
  // A later entry of `extends` overrides an earlier one.
  for (const name of stringsOf(file.data.extends).reverse()) {
    const path = resolveBaseConfig(file.path, name);
    const baseData = path === undefined ? undefined : setup.tryRead(path, ({ data }) => data);
    if (!baseData) return undefined;
    const base = setup.open(path!);
    if (visited.includes(base)) return undefined;
    const ownPlugins = valueAt(baseData, ...PLUGINS_KEY_PATH);
    if (ownPlugins) return [ownPlugins].flat();
    const plugins = inheritedPluginsOf(setup, base, [...visited, base]);
    if (plugins === undefined || plugins.length > 0) return plugins;
  }
  return [];
}

function addEditorPlugin(setup: Setup, file: ConfigFile): void {
  const ownPlugins = valueAt(file.data, ...PLUGINS_KEY_PATH);
  const plugins = ownPlugins ? [ownPlugins].flat() : inheritedPluginsOf(setup, file);
  if (plugins?.some(isEditorPlugin)) return;
  if (ownPlugins) return addItem(file, PLUGINS_KEY_PATH, printConfigValue(file, EDITOR_PLUGIN));
  if (!plugins) {
    setup.note(
      "remark",
      file.path,
      "what it extends cannot be read. If that lists plugins, repeat them here before ours.",
    );
  }
  // A new list replaces the inherited one, so it must repeat those plugins.
  setValue(file, PLUGINS_KEY_PATH, [...(plugins ?? []), EDITOR_PLUGIN]);
}

function removeEditorPlugin(setup: Setup, file: ConfigFile): void {
  const ownPlugins = [valueAt(file.data, ...PLUGINS_KEY_PATH)].flat();
  if (!ownPlugins.some(isEditorPlugin)) return;
  const otherPlugins = ownPlugins.filter((plugin) => !isEditorPlugin(plugin));
  const inherited = inheritedPluginsOf(setup, file)?.filter((plugin) => !isEditorPlugin(plugin)) ?? [];
  // Even an empty list stays if it hides other plugins.
  if (!isDeepStrictEqual(otherPlugins, inherited)) {
    return removeItemsAt(file, PLUGINS_KEY_PATH, namesEditorPlugin, /* prunedKeys */ []);
  }
  if (inherited.length === 0) return removeItemsAt(file, PLUGINS_KEY_PATH, namesEditorPlugin);

  const [list] = findValuesAt(findExportedConfig(file), PLUGINS_KEY_PATH);
  removeItem(file, list!.parent!, ["compilerOptions"]);
  // The user may have repeated the inherited plugins too.
  file.isGuessed = true;
}

/** Returns the paths in the `references` of a tsconfig.json. */
function referencesOf({ data, path }: ConfigFile): string[] {
  const references = [data.references].flat().flatMap((reference) => stringsOf(valueAt(reference, "path")));
  return references.map((reference) => resolve(dirname(path), reference));
}

/** Whether a tsconfig.json has `"files": []` or `"include": []`, and names no file in either. */
function listsNoFiles({ files, include }: Record<string, unknown>): boolean {
  return Boolean(files ?? include) && [files, include].flatMap(stringsOf).length === 0;
}

/** Finds the member's tsconfig.json and jsconfig.json files, and those that their `references` reach in the project. */
export function tsconfigsOf(member: Member): string[] {
  const { setup } = member;
  // The loop also visits the paths that it adds to this set.
  const paths = new Set(member.configsNamed(/^[jt]sconfig\.json$/));
  for (const path of paths) {
    const references = (setup.tryRead(path, referencesOf) ?? []).flatMap((reference) => tsconfigAt(reference) ?? []);
    // An ignored one is generated, as Nuxt's are.
    const isOwn = (reference: string): boolean => isWithin(setup.root, reference) && !setup.tree.isIgnored(reference);
    for (const reference of references.filter(isOwn)) paths.add(reference);
  }
  return [...paths];
}

export const editorPlugin: ConfigChange = {
  make(file, { setup }) {
    // An editor never uses a config without files.
    const hasOnlyReferences = referencesOf(file).length > 0 && listsNoFiles(file.data);
    if (!hasOnlyReferences) addEditorPlugin(setup, file);
  },
  takeBack: (file, { setup }) => removeEditorPlugin(setup, file),
  manualLines: () => [`"compilerOptions": { "plugins": [{ "name": "${EDITOR_PLUGIN.name}" }] }`],
};

/** For a config that holds the settings of a generated tsconfig.json at `tsconfigKeys`. */
export function generatedEditorPlugin(tsconfigKeys: string[]): ConfigChange {
  const keys = [...tsconfigKeys, ...PLUGINS_KEY_PATH];
  return {
    make(file) {
      const isListed = findValuesAt(findExportedConfig(file), keys).some(namesEditorPlugin);
      if (!isListed) addItem(file, keys, printConfigValue(file, EDITOR_PLUGIN));
    },
    takeBack: (file) => removeItemsAt(file, keys, namesEditorPlugin),
    manualLines: () => [lineToList(keys, `{ name: "${EDITOR_PLUGIN.name}" }`)],
  };
}
