// Raises TypeScript to a version that `break-if check` supports, and adds the editor's plugin to each tsconfig.json.
import { dirname, join, resolve } from "node:path";
import { foldersUpFrom, tryReadText } from "../../hosts/files.ts";
import { readTsconfig, tsconfigAt } from "../../hosts/tsconfig.ts";
import { refusalOf, suggestedTypeScriptVersion } from "../../hosts/versions.ts";
import type { ConfigFile } from "./config-file.ts";
import { addItem, printConfigValue, setValue } from "./edits.ts";
import { DEPENDENCY_KEYS, stringsOf, valueAt, type Member } from "./member.ts";
import { OUR_PACKAGE, type Setup } from "./setup.ts";

/** Matches `  typescript: ^5.4` in pnpm-workspace.yaml, and captures the range. */
const CATALOG_TYPESCRIPT_ENTRY = /^ +["']?typescript["']?: *["']?([^\s"']+)/gm;

/** Returns the range to use in place of `range`, or `undefined` if its version is supported or unknown. */
function raiseTypeScriptRange(member: Member, range: string): string | undefined {
  const version = member.versionOf("typescript", range);
  if (!version || !refusalOf("tsc", version)) return undefined;
  const testedVersion = suggestedTypeScriptVersion(version);
  const majorAndMinor = testedVersion.includes(".") ? testedVersion : `${testedVersion}.0`;
  const operator = range.startsWith("^") ? "^" : "~";
  return `${operator}${majorAndMinor}.0`;
}

/** Asks the user to raise a range in a file that we don't edit. Does nothing if there is no `raisedRange`. */
function noteRaisedRange(setup: Setup, path: string, raisedRange: string | undefined): void {
  if (raisedRange) setup.note(path, "`break-if check` needs a newer TypeScript:", [`typescript: ${raisedRange}`]);
}

/** Finds the TypeScript ranges in the catalogs of the nearest pnpm-workspace.yaml. */
function findCatalogRanges(folder: string): { path: string; range: string }[] {
  const candidates = foldersUpFrom(folder).map((ancestor) => join(ancestor, "pnpm-workspace.yaml"));
  const path = candidates.find(tryReadText);
  if (path === undefined) return [];
  const entries = [...(tryReadText(path) ?? "").matchAll(CATALOG_TYPESCRIPT_ENTRY)];
  return entries.map(([, range]) => ({ path, range: range! }));
}

/** Raises an unsupported TypeScript range in package.json. For a catalog, an alias or a path, only leaves a note. */
export function setUpTypeScriptRange(member: Member): void {
  const { setup, manifest, manifestPath } = member;
  for (const key of DEPENDENCY_KEYS) {
    const [range] = stringsOf(valueAt(manifest, key, "typescript"));
    if (range === undefined) continue;
    const raisedRange = raiseTypeScriptRange(member, range);
    const isAliasOrPath = /[:/]/.test(range);

    if (range.startsWith("catalog:")) {
      const entries = findCatalogRanges(member.folder);
      for (const entry of entries) noteRaisedRange(setup, entry.path, raiseTypeScriptRange(member, entry.range));
      if (entries.length === 0) noteRaisedRange(setup, manifestPath, raisedRange);
    } else if (isAliasOrPath) {
      noteRaisedRange(setup, manifestPath, raisedRange);
    } else if (raisedRange) {
      const manualLine = `"typescript": "${raisedRange}"`;
      setup.attempt(manifestPath, [manualLine], (file) => setValue(file, [key, "typescript"], raisedRange));
    }
  }
}

const EDITOR_PLUGIN = { name: `${OUR_PACKAGE}/typescript` };
const PLUGINS_KEY_PATH = ["compilerOptions", "plugins"];

/** Returns the `plugins` of a tsconfig.json, or those that it inherits if it has none. */
function effectivePlugins(setup: Setup, file: ConfigFile): unknown {
  const ownPlugins = valueAt(file.data, ...PLUGINS_KEY_PATH);
  const baseName = stringsOf(file.data.extends).at(-1);
  if (ownPlugins || !baseName) return ownPlugins;

  // This run may have changed the base in memory, where `readTsconfig` doesn't see it. `extends` may omit ".json".
  const basePath = resolve(dirname(file.path), baseName);
  const changedBase = setup.changed.find(
    ({ path }) => path === basePath || path.slice(0, -".json".length) === basePath,
  );
  try {
    return valueAt(changedBase?.data, ...PLUGINS_KEY_PATH) ?? readTsconfig(file.path).options.plugins;
  } catch {
    setup.note(file.path, `what it extends cannot be read. If that lists plugins, repeat them here before ours.`);
    return undefined;
  }
}

function addEditorPlugin(setup: Setup, file: ConfigFile): void {
  const plugins = [effectivePlugins(setup, file) ?? []].flat();
  const names = plugins.map((plugin) => valueAt(plugin, "name"));
  if (names.includes(EDITOR_PLUGIN.name) || names.includes(OUR_PACKAGE)) return;

  if (valueAt(file.data, ...PLUGINS_KEY_PATH)) {
    addItem(file, PLUGINS_KEY_PATH, printConfigValue(file, EDITOR_PLUGIN));
  } else {
    // A new list replaces the inherited one, so it must repeat those plugins.
    setValue(file, PLUGINS_KEY_PATH, [...plugins, EDITOR_PLUGIN]);
  }
}

/** Whether a tsconfig.json has `"files": []` or `"include": []`, and names no file in either. */
function listsNoFiles({ files, include }: Record<string, unknown>): boolean {
  return Boolean(files ?? include) && [files, include].flatMap(stringsOf).length === 0;
}

/**
 * Sets up the member's tsconfig.json or jsconfig.json, and all configs in the project that their `references` reach.
 */
export function setUpTsconfigs(member: Member): void {
  const { setup } = member;
  const manualLine = `"compilerOptions": { "plugins": [{ "name": "${EDITOR_PLUGIN.name}" }] }`;
  // The loop also visits the paths that it adds to this set.
  const paths = new Set(member.filesNamed(/^[jt]sconfig\.json$/));
  for (const path of paths) {
    setup.attempt(path, [manualLine], (file) => {
      const { data } = file;
      const references = [data.references].flat().flatMap((reference) => stringsOf(valueAt(reference, "path")));
      for (const reference of references) {
        const referencedPath = tsconfigAt(resolve(dirname(path), reference));
        if (referencedPath?.startsWith(join(setup.root, "/"))) paths.add(referencedPath);
      }
      // An editor never uses a config without files.
      const hasOnlyReferences = references.length > 0 && listsNoFiles(data);
      if (!hasOnlyReferences) addEditorPlugin(setup, file);
    });
  }
}
