// The tools whose config gets a plugin.
import { basename, dirname, resolve } from "node:path";
import { foldersUpFrom, statOf, textOf } from "../../hosts/files.ts";
import { refusalOf, type Host } from "../../hosts/versions.ts";
import { LeftAlone, type ConfigFile } from "./config-file.ts";
import * as configs from "./configs.ts";
import { addFlatConfig, addItem, wrapExport, written } from "./edits.ts";
import { addImport, unusedName } from "./imports.ts";
import { valueAt, type Member } from "./member.ts";
import { OUR_PACKAGE } from "./setup.ts";
import { hasString } from "./values.ts";

interface PluginUse {
  /** A config that names one of these is set up. */
  names: string[];
  add: (file: ConfigFile) => void;
  /** The same change, for the user to make. */
  lines: (path: string) => string[];
  /** Where package.json holds such a config. */
  key?: string;
  compiles?: boolean;
}

type ToolRow = [find: (member: Member) => string[], use: PluginUse, host?: [row: Host, packageName: string]];

const TOOLS: ToolRow[] = [
  [configs.babelConfigsOf, babelPlugin(), ["babel", "@babel/core"]],
  [configs.viteConfigsOf, bundlerPlugin("vite"), ["vite", "vite"]],
  [configs.webpackConfigsOf, bundlerPlugin("webpack")],
  [(member) => configs.bundlerConfigsOf(member, "rspack", "rspack"), bundlerPlugin("rspack")],
  [(member) => configs.bundlerConfigsOf(member, "(rollup|rolldown|tsdown)", "rollup"), bundlerPlugin("rollup")],
  [(member) => configs.bundlerConfigsOf(member, "tsup", "esbuild"), bundlerPlugin("esbuild", "esbuildPlugins")],
  [configs.nextConfigsOf, nextPlugin()],
  [configs.eslintConfigsOf, eslintPlugin()],
  [configs.prettierConfigsOf, prettierPlugin(), ["prettier", "prettier"]],
];

/** Configs within a config that do not inherit its plugins. */
const INNER_CONFIGS: [file: string, sign: RegExp, name: string][] = [
  ["vite", /\bprojects:(?![^]*extends: *true)[^]*\btest:/, "a test project without `extends: true`"],
  ["prettier", /\boptions["']?: *\{[^}]*\bplugins\b/, "an override with plugins of its own"],
];

function isManifest({ path }: ConfigFile): boolean {
  return basename(path) === "package.json";
}

function listedPlugin(name: string, key: string): PluginUse {
  return {
    names: [name],
    add: (file) => addItem(file, isManifest(file) ? [key, "plugins"] : ["plugins"], written(file, name)),
    lines: (path) => [path.endsWith(".toml") ? `plugins = ["${name}"]` : `"plugins": ["${name}"]`],
    key,
  };
}

function babelPlugin(): PluginUse {
  const names = ["break-if", OUR_PACKAGE, `module:${OUR_PACKAGE}`];
  return { ...listedPlugin("break-if", "babel"), names, compiles: true };
}

function prettierPlugin(): PluginUse {
  const name = `${OUR_PACKAGE}/prettier`;
  const listed = listedPlugin(name, "prettier");
  const hasPlugNPlay = (path: string): boolean =>
    foldersUpFrom(dirname(path)).some((folder) => statOf(resolve(folder, ".pnp.cjs")));
  return {
    ...listed,
    add(file) {
      if (hasPlugNPlay(file.path)) throw new LeftAlone("Prettier finds no plugin by name under Yarn's Plug'n'Play");
      listed.add(file);
    },
    lines: (path) =>
      hasPlugNPlay(path)
        ? ["// in a prettier.config.cjs", `plugins: [require.resolve("${name}")]`]
        : listed.lines(path),
  };
}

function importedPlugin(entry: string, wanted: string, line: string, use: typeof wrapExport): PluginUse {
  const specifier = `${OUR_PACKAGE}/${entry}`;
  return {
    names: [specifier],
    add(file) {
      const name = unusedName(file, wanted);
      use(file, name);
      addImport(file, name, specifier);
    },
    lines(path) {
      const isCommonJs = textOf(path).includes("module.exports") && !path.includes(".eslintrc");
      return isCommonJs
        ? [`const ${wanted} = require("${specifier}");`, line.replace("export default", "module.exports =")]
        : [`import ${wanted} from "${specifier}";`, line];
    },
  };
}

/** It comes first, so that the other plugins get standard code. */
function bundlerPlugin(entry: string, key = "plugins"): PluginUse {
  const use = (file: ConfigFile, name: string): void => addItem(file, [key], `${name}()`, true);
  return { ...importedPlugin(entry, "breakIf", `${key}: [breakIf()]`, use), compiles: true };
}

function nextPlugin(): PluginUse {
  return {
    ...importedPlugin("next", "withBreakIf", "export default withBreakIf(config);", wrapExport),
    compiles: true,
  };
}

function eslintPlugin(): PluginUse {
  return importedPlugin(
    "eslint",
    "breakIf",
    "export default [...configs, breakIf.configs.recommended];",
    (file, name) => {
      if (file.isJson || file.path.includes(".eslintrc"))
        throw new LeftAlone("our plugin takes only an eslint.config.js");
      addFlatConfig(file, `${name}.configs.recommended`);
    },
  );
}

/** Whether the config has our plugin, or builds on a file that has it. */
function isSetUp({ setup }: Member, file: ConfigFile, { names, key }: PluginUse): boolean {
  const namesPlugin = (text: string): boolean => names.some((name) => text.includes(name));
  if (file.isForeign) return namesPlugin(file.text);
  if (isManifest(file)) return namesPlugin(JSON.stringify((key && valueAt(file.data, key)) ?? ""));
  const { program } = file.source.file;
  if (hasString(program, (text) => names.includes(text))) return true;

  // A list of its own replaces the other file's, unless the two are joined.
  if (/\bplugins\b/.test(file.text) && !/\bmerge/.test(file.text) && !names[0]!.endsWith("/eslint")) return false;
  const textAt = (path: string): string => setup.changed.find((one) => one.path === path)?.text ?? textOf(path);
  return hasString(program, (specifier) => {
    const base = resolve(dirname(file.path), specifier).replace(/\.[cm]?[jt]s$/, "");
    const paths = ["js", "ts", "mjs", "mts", "cjs", "cts"].map((ending) => `${base}.${ending}`);
    return specifier.startsWith(".") && paths.map(textAt).some(namesPlugin);
  });
}

export function setUpTools(member: Member): void {
  const { setup } = member;
  for (const [find, plugin, host] of TOOLS) {
    for (const path of new Set(find(member))) {
      setup.hasCompiler ||= plugin.compiles ?? false;
      // With a version that we refuse, the plugin would stop a tool that works today.
      const version = host && member.versionOf(host[1]);
      const refusal = version && refusalOf(host[0], version)?.replace(".99 ", " ");
      if (refusal) {
        setup.note(path, `left as it is. ${refusal} Then run init again.`);
        continue;
      }
      setup.attempt(path, plugin.lines(path), (file) => {
        if (file.original === undefined && !file.text && !file.isJson) file.start("export default {}");
        if (isSetUp(member, file, plugin)) return;
        const inner = INNER_CONFIGS.find(([name, pattern]) => basename(path).includes(name) && pattern.test(file.text));
        if (inner) setup.note(path, `${inner[2]} does not get the plugin. It needs:`, plugin.lines(path).slice(-1));
        plugin.add(file);
      });
    }
  }
}
