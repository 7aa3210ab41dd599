// The table of tools whose config `init` changes. Each change knows its own way back, which is all that `eject` goes
// by.
import { dirname, resolve } from "node:path";
import { foldersUpFrom, statOf } from "../../hosts/files.ts";
import { isVersionBefore, type Host } from "../../hosts/versions.ts";
import { biomeConfigsOf, biomeFixes } from "./biome.ts";
import { bunPreload } from "./bunfig.ts";
import { LeftAloneError } from "./config-file.ts";
import * as configs from "./configs.ts";
import { eslintConfigs } from "./eslint.ts";
import type { Member } from "./member.ts";
import { bundlerPlugin, listedPlugin, nextWrapper, type ConfigChange } from "./plugins.ts";
import { OUR_PACKAGE } from "./setup.ts";
import { editorPlugin, generatedEditorPlugin, tsconfigsOf } from "./tsconfig.ts";
import { tsdownDeclarations } from "./tsdown.ts";
import { testProjectPlugins, viteConfigsOf } from "./vite.ts";
import { wranglerSteps } from "./wrangler.ts";

export interface ConfiguredTool {
  /** A path that does not exist is that of a config to create. */
  findConfigs: (member: Member) => string[];
  changes: ConfigChange[];
  /** For a tool whose config we never create: the commands that get a note if it has none. */
  neededBy?: RegExp;
  /** The code that a new config starts with. The default is an empty one. */
  newText?: (member: Member) => string;
  /** Whether its changes do not mention our name, so that `eject` must look at each config. */
  isUnmarked?: boolean;
  /** For a tool with unsupported versions: its row in hosts/versions.ts, and the package whose version counts. */
  versionCheck?: { host: Host; packageName: string };
}

const PRETTIER_PLUGIN = `${OUR_PACKAGE}/prettier`;

export const CONFIGURED_TOOLS: ConfiguredTool[] = [
  {
    findConfigs: configs.babelConfigsOf,
    changes: [listedPlugin(["break-if", OUR_PACKAGE, `module:${OUR_PACKAGE}`], "babel")],
    newText: expoBabelConfig,
    versionCheck: { host: "babel", packageName: "@babel/core" },
  },
  {
    findConfigs: viteConfigsOf,
    changes: [bundlerPlugin("vite"), testProjectPlugins],
    versionCheck: { host: "vite", packageName: "vite" },
  },
  { findConfigs: configs.webpackConfigsOf, neededBy: /^webpack(-cli|-dev-server)?( |$)/, changes: [webpackPlugin()] },
  {
    findConfigs: (member) => configs.findConfigScripts(member, "rspack"),
    neededBy: /^rspack( |$)/,
    changes: [bundlerPlugin("rspack")],
  },
  {
    findConfigs: (member) => configs.optionalConfigsOf(member, "rsbuild", /^rsbuild( dev| build)?( -|$)/),
    changes: [bundlerPlugin("rspack", ["tools", "rspack", "plugins"])],
  },
  {
    findConfigs: (member) => configs.findConfigScripts(member, "(rollup|rolldown)"),
    neededBy: /^(rollup|rolldown)( |$)/,
    changes: [bundlerPlugin("rollup")],
  },
  {
    findConfigs: (member) => configs.findConfigScripts(member, "tsdown"),
    neededBy: /^tsdown( |$)/,
    changes: [bundlerPlugin("rollup"), tsdownDeclarations],
  },
  {
    findConfigs: (member) => configs.findConfigScripts(member, "tsup"),
    neededBy: /^tsup( |$)/,
    changes: [bundlerPlugin("esbuild", ["esbuildPlugins"])],
  },
  {
    findConfigs: (member) => configs.optionalConfigsOf(member, "next", /^next( dev| build|$| -)/, "mjs"),
    changes: [nextWrapper],
  },
  {
    findConfigs: (member) => configs.optionalConfigsOf(member, "astro", /^astro (dev|build)\b/, "mjs"),
    changes: [bundlerPlugin("vite", ["vite", "plugins"])],
  },
  {
    findConfigs: (member) => configs.findConfigScripts(member, "nuxt"),
    neededBy: /^nux[ti] (dev|build|generate)\b/,
    // Nitro bundles the server on its own. Nuxt generates the tsconfig.json files, for the app and for the server.
    changes: [
      bundlerPlugin("vite", ["vite", "plugins"]),
      bundlerPlugin("rollup", ["nitro", "rollupConfig", "plugins"], "breakIfForNitro"),
      generatedEditorPlugin(["nitro", "typescript", "tsConfig"]),
      generatedEditorPlugin(["typescript", "tsConfig"]),
    ],
  },
  { findConfigs: configs.bunConfigsOf, changes: [bunPreload] },
  { findConfigs: (member) => member.configsNamed(/^wrangler\.(toml|jsonc?)$/), changes: [wranglerSteps] },
  { findConfigs: configs.eslintConfigsOf, changes: [eslintConfigs] },
  {
    findConfigs: configs.prettierConfigsOf,
    changes: [prettierPlugin()],
    versionCheck: { host: "prettier", packageName: "prettier" },
  },
  { findConfigs: tsconfigsOf, changes: [editorPlugin] },
  {
    findConfigs: biomeConfigsOf,
    changes: [biomeFixes],
    // The schema also tells this file from an empty one of the user's.
    newText: () => '{ "$schema": "./node_modules/@biomejs/biome/configuration_schema.json" }',
    isUnmarked: true,
  },
];

/** A new Babel config replaces Expo's default, so it must name the preset. From SDK 54 on, that may not be hoisted. */
function expoBabelConfig(member: Member): string {
  const isOld = isVersionBefore(member.versionOf("expo") ?? "54", "54");
  return `module.exports = { presets: ["${isOld ? "babel-preset-expo" : "expo/internal/babel-preset"}"] }`;
}

function webpackPlugin(): ConfigChange {
  const plugin = bundlerPlugin("webpack");
  return {
    ...plugin,
    make(file, member) {
      if (!configs.webpackUsesOnlyBabel(member)) plugin.make(file, member);
    },
  };
}

function prettierPlugin(): ConfigChange {
  const listed = listedPlugin([PRETTIER_PLUGIN], "prettier");
  const hasPlugNPlay = (path: string): boolean =>
    foldersUpFrom(dirname(path)).some((folder) => statOf(resolve(folder, ".pnp.cjs")));
  return {
    ...listed,
    make(file, member) {
      if (hasPlugNPlay(file.path) && !file.text.includes(PRETTIER_PLUGIN)) {
        throw new LeftAloneError("Prettier finds no plugin by name under Yarn's Plug'n'Play");
      }
      listed.make(file, member);
      const overridePlugins = file.text.match(/\boptions["']?: *\{[^}]*\bplugins\b[^}]*/g) ?? [];
      if (overridePlugins.every((text) => text.includes(PRETTIER_PLUGIN))) return;
      const message = "an override with plugins of its own does not get ours. If it covers scripts, it needs:";
      member.setup.note("task", file.path, message, listed.manualLines(file.path));
    },
    manualLines: (path) =>
      hasPlugNPlay(path)
        ? ["// in a prettier.config.cjs", `plugins: [require.resolve("${PRETTIER_PLUGIN}")]`]
        : listed.manualLines(path),
  };
}
