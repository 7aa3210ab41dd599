// The tools whose config gets one of our plugins, and how to add each plugin.
import { basename, dirname, resolve } from "node:path";
import { foldersUpFrom, statOf, tryReadText } from "../../hosts/files.ts";
import { refusalOf, type Host } from "../../hosts/versions.ts";
import { LeftAloneError, type ConfigFile } from "./config-file.ts";
import * as configs from "./configs.ts";
import { addFlatConfig, addItem, printConfigValue, wrapExport } from "./edits.ts";
import { addImport, unusedName } from "./imports.ts";
import { valueAt, type Member } from "./member.ts";
import { OUR_PACKAGE, type Setup } from "./setup.ts";
import { hasString } from "./values.ts";

interface PluginSetup {
  /** The plugin's names. A config that mentions one of them is already set up. */
  names: string[];
  add: (file: ConfigFile) => void;
  /** Returns the lines that the user should add to the config at `path` if `add` fails. */
  manualLines: (path: string) => string[];
  /** The key under which package.json may hold the tool's config. */
  manifestKey?: string;
  /** Whether the tool compiles the sources, unlike a linter or a formatter. */
  compiles?: boolean;
}

interface PluginTool {
  findConfigs: (member: Member) => string[];
  plugin: PluginSetup;
  /** For a tool with unsupported versions: its row in hosts/versions.ts, and the package whose version counts. */
  versionCheck?: { host: Host; packageName: string };
}

const PLUGIN_TOOLS: PluginTool[] = [
  {
    findConfigs: configs.babelConfigsOf,
    plugin: babelPlugin(),
    versionCheck: { host: "babel", packageName: "@babel/core" },
  },
  {
    findConfigs: configs.viteConfigsOf,
    plugin: bundlerPlugin("vite"),
    versionCheck: { host: "vite", packageName: "vite" },
  },
  { findConfigs: configs.webpackConfigsOf, plugin: bundlerPlugin("webpack") },
  { findConfigs: (member) => configs.bundlerConfigsOf(member, "rspack", "rspack"), plugin: bundlerPlugin("rspack") },
  {
    findConfigs: (member) => configs.bundlerConfigsOf(member, "(rollup|rolldown|tsdown)", "rollup"),
    plugin: bundlerPlugin("rollup"),
  },
  {
    findConfigs: (member) => configs.bundlerConfigsOf(member, "tsup", "esbuild"),
    plugin: bundlerPlugin("esbuild", "esbuildPlugins"),
  },
  { findConfigs: configs.nextConfigsOf, plugin: nextPlugin() },
  { findConfigs: configs.eslintConfigsOf, plugin: eslintPlugin() },
  {
    findConfigs: configs.prettierConfigsOf,
    plugin: prettierPlugin(),
    versionCheck: { host: "prettier", packageName: "prettier" },
  },
];

/** The configs within a config that do not inherit its plugins. `pattern` finds one in the text of the file. */
const INNER_CONFIGS = [
  {
    fileNamePart: "vite",
    pattern: /\bprojects:(?![^]*extends: *true)[^]*\btest:/,
    description: "a test project without `extends: true`",
  },
  {
    fileNamePart: "prettier",
    pattern: /\boptions["']?: *\{[^}]*\bplugins\b/,
    description: "an override with plugins of its own",
  },
];

/** Describes a plugin that a config lists by name: `"plugins": ["break-if"]`. */
function listedPlugin(name: string, manifestKey: string): PluginSetup {
  return {
    names: [name],
    add(file) {
      const keys = file.isManifest ? [manifestKey, "plugins"] : ["plugins"];
      addItem(file, keys, printConfigValue(file, name));
    },
    manualLines: (path) => [path.endsWith(".toml") ? `plugins = ["${name}"]` : `"plugins": ["${name}"]`],
    manifestKey,
  };
}

function babelPlugin(): PluginSetup {
  const names = ["break-if", OUR_PACKAGE, `module:${OUR_PACKAGE}`];
  return { ...listedPlugin("break-if", "babel"), names, compiles: true };
}

function prettierPlugin(): PluginSetup {
  const name = `${OUR_PACKAGE}/prettier`;
  const listed = listedPlugin(name, "prettier");
  const hasPlugNPlay = (path: string): boolean =>
    foldersUpFrom(dirname(path)).some((folder) => statOf(resolve(folder, ".pnp.cjs")));
  return {
    ...listed,
    add(file) {
      if (hasPlugNPlay(file.path)) {
        throw new LeftAloneError("Prettier finds no plugin by name under Yarn's Plug'n'Play");
      }
      listed.add(file);
    },
    manualLines: (path) =>
      hasPlugNPlay(path)
        ? ["// in a prettier.config.cjs", `plugins: [require.resolve("${name}")]`]
        : listed.manualLines(path),
  };
}

interface PluginImport {
  /** The subpath of our package, such as "vite". */
  entryPoint: string;
  preferredName: string;
  /** A line that shows the user how to use the import. */
  usageExample: string;
  /** Makes the config use the plugin, which will be imported as `name`. */
  addUsage: (file: ConfigFile, name: string) => void;
}

/** Describes a plugin that a config must import. */
function importedPlugin({ entryPoint, preferredName, usageExample, addUsage }: PluginImport): PluginSetup {
  const specifier = `${OUR_PACKAGE}/${entryPoint}`;
  return {
    names: [specifier],
    add(file) {
      const name = unusedName(file, preferredName);
      addUsage(file, name);
      addImport(file, name, specifier);
    },
    manualLines(path) {
      const isCommonJs = (tryReadText(path) ?? "").includes("module.exports") && !path.includes(".eslintrc");
      if (!isCommonJs) return [`import ${preferredName} from "${specifier}";`, usageExample];
      const commonJsExample = usageExample.replace("export default", "module.exports =");
      return [`const ${preferredName} = require("${specifier}");`, commonJsExample];
    },
  };
}

/** Describes the plugin in our subpath `entryPoint`, which goes into the array under the config's `listKey`. */
function bundlerPlugin(entryPoint: string, listKey = "plugins"): PluginSetup {
  const plugin = importedPlugin({
    entryPoint,
    preferredName: "breakIf",
    usageExample: `${listKey}: [breakIf()]`,
    // Our plugin comes first, so that the other plugins get standard code.
    addUsage: (file, name) => addItem(file, [listKey], `${name}()`, "start"),
  });
  return { ...plugin, compiles: true };
}

function nextPlugin(): PluginSetup {
  const plugin = importedPlugin({
    entryPoint: "next",
    preferredName: "withBreakIf",
    usageExample: "export default withBreakIf(config);",
    addUsage: wrapExport,
  });
  return { ...plugin, compiles: true };
}

function eslintPlugin(): PluginSetup {
  return importedPlugin({
    entryPoint: "eslint",
    preferredName: "breakIf",
    usageExample: "export default [...configs, breakIf.configs.recommended];",
    addUsage(file, name) {
      const isLegacyConfig = file.isJson || file.path.includes(".eslintrc");
      if (isLegacyConfig) throw new LeftAloneError("our plugin takes only an eslint.config.js");
      addFlatConfig(file, `${name}.configs.recommended`);
    },
  });
}

/**
 * Returns the text of each script that a relative import may refer to, with this run's changes. A missing one has "".
 */
function readImportCandidates(setup: Setup, importer: ConfigFile, specifier: string): string[] {
  const stem = resolve(dirname(importer.path), specifier).replace(/\.[cm]?[jt]s$/, "");
  return ["js", "ts", "mjs", "mts", "cjs", "cts"].map((extension) => {
    const path = `${stem}.${extension}`;
    const changedFile = setup.changed.find((file) => file.path === path);
    return changedFile?.text ?? tryReadText(path) ?? "";
  });
}

/** Whether the config has our plugin, or builds on an imported file that has it. */
function isSetUp(setup: Setup, file: ConfigFile, { names, manifestKey }: PluginSetup): boolean {
  const mentionsPlugin = (text: string): boolean => names.some((name) => text.includes(name));
  if (file.isYamlOrToml) return mentionsPlugin(file.text);
  if (file.isManifest) {
    const config = manifestKey === undefined ? undefined : valueAt(file.data, manifestKey);
    return mentionsPlugin(JSON.stringify(config ?? ""));
  }
  const { program } = file.source.file;
  if (hasString(program, (text) => names.includes(text))) return true;

  // A config's own `plugins` replace the imported ones, unless the two are merged. ESLint always merges its configs.
  const hasOwnPlugins = /\bplugins\b/.test(file.text);
  const mergesConfigs = /\bmerge/.test(file.text) || names[0]!.endsWith("/eslint");
  if (hasOwnPlugins && !mergesConfigs) return false;
  const isImportOfSetUpFile = (text: string): boolean =>
    text.startsWith(".") && readImportCandidates(setup, file, text).some(mentionsPlugin);
  return hasString(program, isImportOfSetUpFile);
}

/** Returns the message for the user if the member's version of the tool is unsupported. */
function unsupportedVersionMessage(member: Member, { versionCheck }: PluginTool): string | undefined {
  if (!versionCheck) return undefined;
  const version = member.versionOf(versionCheck.packageName);
  if (!version) return undefined;
  // `versionOf` writes the newest 5 as "5.99", which the message shows as "5".
  return refusalOf(versionCheck.host, version)?.replace(".99 ", " ");
}

function addPluginToConfig(setup: Setup, path: string, plugin: PluginSetup): void {
  setup.attempt(path, plugin.manualLines(path), (file) => {
    const isNewScript = file.original === undefined && !file.text && !file.isJson;
    if (isNewScript) file.writeFirstStatement("export default {}");
    if (isSetUp(setup, file, plugin)) return;

    const innerConfig = INNER_CONFIGS.find(
      ({ fileNamePart, pattern }) => basename(path).includes(fileNamePart) && pattern.test(file.text),
    );
    if (innerConfig) {
      const usageLine = plugin.manualLines(path).slice(-1);
      setup.note(path, `${innerConfig.description} does not get the plugin. It needs:`, usageLine);
    }
    plugin.add(file);
  });
}

/** Adds our plugin to each config of the member's tools, or leaves a note that says why it was not added. */
export function setUpTools(member: Member): void {
  const { setup } = member;
  for (const tool of PLUGIN_TOOLS) {
    for (const path of new Set(tool.findConfigs(member))) {
      if (tool.plugin.compiles) setup.hasCompiler = true;
      // In an unsupported version, our plugin would stop a tool that works today.
      const versionMessage = unsupportedVersionMessage(member, tool);
      if (versionMessage) setup.note(path, `left as it is. ${versionMessage} Then run init again.`);
      else addPluginToConfig(setup, path, tool.plugin);
    }
  }
}
