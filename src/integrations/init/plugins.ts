// The ways in which a config takes one of our plugins, each with its way back.
import { tryReadText } from "../../hosts/files.ts";
import { childrenOf, pathsIn, pathTo, rootPath, type Node, type Path } from "../../text/tree.ts";
import { LeftAloneError, type ConfigFile } from "./config-file.ts";
import { addItem, printConfigValue, wrapExport } from "./edits.ts";
import { findImport, removeImport, useImport } from "./imports.ts";
import { inheritsPlugin } from "./inheritance.ts";
import { otherReferencesOf } from "./later-changes.ts";
import type { Member } from "./member.ts";
import { removeItem, unwrap } from "./removals.ts";
import { OUR_PACKAGE, type Setup } from "./setup.ts";
import { findExportedConfig, findValuesAt, hasString, unrecognisedCodeError } from "./values.ts";

/** One change to a config. Both directions do nothing if there is nothing to do, and may throw a `LeftAloneError`. */
export interface ConfigChange {
  make: (file: ConfigFile, member: Member) => void;
  takeBack: (file: ConfigFile, member: Member) => void;
  /** Returns the lines that the user should add to the config at `path` if `make` fails. */
  manualLines: (path: string) => string[];
}

/** Whether the config imports the plugin at `specifier`, or builds on a file that does. */
function isPluginSetUp(setup: Setup, file: ConfigFile, specifier: string): boolean {
  return hasString(file.source.file.program, (text) => text === specifier) || inheritsPlugin(setup, file, [specifier]);
}

/** Removes each item of the arrays at `keys` that passes the test, and those of `prunedKeys` that are left empty. */
export function removeItemsAt(
  file: ConfigFile,
  keys: string[],
  isOurs: (item: Path) => boolean,
  prunedKeys = keys,
): void {
  for (;;) {
    const lists = findValuesAt(findExportedConfig(file), keys);
    const item = lists.flatMap((list) => childrenOf(list, "elements")).find(isOurs);
    if (!item) return;
    removeItem(file, item, prunedKeys);
  }
}

/**
 * For a plugin that a config lists by name, as in `"plugins": ["break-if"]`. We write the first of its `names`.
 * package.json may hold the config under `manifestKey`.
 */
export function listedPlugin(names: string[], manifestKey: string): ConfigChange {
  const keysIn = (file: ConfigFile): string[] => (file.isManifest ? [manifestKey, "plugins"] : ["plugins"]);
  const namesPlugin = (node: Node): boolean => hasString(node, (text) => names.includes(text));
  return {
    make(file, { setup }) {
      if (file.isYamlOrToml && names.some((name) => file.text.includes(name))) return;
      if (inheritsPlugin(setup, file, names)) return;
      try {
        const lists = findValuesAt(findExportedConfig(file), keysIn(file));
        if (!lists.some(({ node }) => namesPlugin(node))) addItem(file, keysIn(file), printConfigValue(file, names[0]));
      } catch (error) {
        // If we cannot follow a script's code, a mention of the plugin shows that the user has added it.
        const isAddedByHand = error instanceof LeftAloneError && file.isScript && namesPlugin(file.source.file.program);
        if (!isAddedByHand) throw error;
      }
    },
    takeBack(file) {
      const isOurs = ({ node }: Path): boolean => node.type === "StringLiteral" && names.includes(node.value);
      removeItemsAt(file, keysIn(file), isOurs, ["plugins"]);
    },
    manualLines: (path) => [path.endsWith(".toml") ? `plugins = ["${names[0]}"]` : `"plugins": ["${names[0]}"]`],
  };
}

/** Returns a line that shows the user an item in the array at `keys`: `vite: { plugins: [item] }`. */
export function lineToList(keys: string[], item: string): string {
  return `${keys.join(": { ")}: [${item}]${" }".repeat(keys.length - 1)}`;
}

/** Returns the import of our subpath `entryPoint` and a `usage` of it, as the config at `path` would write them. */
export function linesToImport(path: string, entryPoint: string, name: string, usage: string): string[] {
  const specifier = `${OUR_PACKAGE}/${entryPoint}`;
  const isCommonJs = (tryReadText(path) ?? "").includes("module.exports") && !path.includes(".eslintrc");
  if (!isCommonJs) return [`import ${name} from "${specifier}";`, usage];
  return [`const ${name} = require("${specifier}");`, usage.replace("export default", "module.exports =")];
}

/** Removes the import of our subpath `entryPoint`, after `removeUse` has removed each use of its name. */
export function takeBackImport(file: ConfigFile, entryPoint: string, removeUse: (reference: Path) => void): void {
  for (;;) {
    const found = findImport(file, `${OUR_PACKAGE}/${entryPoint}`);
    if (!found) return;
    const statement = pathTo(rootPath(file.source.file.program), found.statement);
    const ownNodes = [...pathsIn(statement)].map(({ node }) => node);
    const reference = otherReferencesOf(statement, found.name).findLast(({ node }) => !ownNodes.includes(node));
    if (!reference) return removeImport(file, found.statement);
    removeUse(reference);
  }
}

/** Returns the call `name(…)` for a reference to `name`. */
function callOf(reference: Path): Path {
  if (reference.key !== "callee") throw unrecognisedCodeError(reference);
  return reference.parent!;
}

/** For the plugin in our subpath `entryPoint`, which goes into the array at `keys`. */
export function bundlerPlugin(entryPoint: string, keys = ["plugins"], preferredName = "breakIf"): ConfigChange {
  const specifier = `${OUR_PACKAGE}/${entryPoint}`;
  const usage = lineToList(keys, `${preferredName}()`);
  return {
    make(file, { setup }) {
      if (isPluginSetUp(setup, file, specifier)) return;
      // Our plugin comes first, so that the other plugins get standard code.
      useImport(file, specifier, preferredName, (name) => addItem(file, keys, `${name}()`, "start"));
    },
    takeBack(file) {
      takeBackImport(file, entryPoint, (reference) => {
        const call = callOf(reference);
        if (call.key !== "elements") throw unrecognisedCodeError(call);
        removeItem(file, call, keys);
      });
    },
    manualLines: (path) => linesToImport(path, entryPoint, preferredName, usage),
  };
}

export const nextWrapper: ConfigChange = {
  make(file, { setup }) {
    const specifier = `${OUR_PACKAGE}/next`;
    if (!isPluginSetUp(setup, file, specifier)) {
      useImport(file, specifier, "withBreakIf", (name) => wrapExport(file, name));
    }
  },
  takeBack(file) {
    takeBackImport(file, "next", (reference) => {
      const call = callOf(reference);
      const [config] = childrenOf(call, "arguments");
      if (!config) throw unrecognisedCodeError(call);
      unwrap(file, call, config.node);
    });
  },
  manualLines: (path) =>
    linesToImport(path, "next", "withBreakIf", "export default withBreakIf(config); // after its last change"),
};
