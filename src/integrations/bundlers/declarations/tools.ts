// Tools that run TypeScript on the files on disk. TypeScript misreads our syntax, and most of them then write wrong types.
// We know each by a private detail, such as its plugin's name, so we check that its installed code still has that.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { findPackage } from "../../../hosts/packages.ts";

export interface DeclarationTool {
  title: string;
  package: string;
  /** A package that may be the only one to depend on it. */
  via?: string;
  pluginName: string;
  /** For a name that anyone might choose: the hooks that the real plugin has. */
  hooks?: string[];
  /** What its code holds as long as we can recognise it. The default is the plugin's name. */
  traces?: RegExp[];
  /** It compiles all files of a tsconfig.json, and not only what the entries import. */
  readsProject: boolean;
}

export const ROLLDOWN_DTS: DeclarationTool = {
  title: "rolldown-plugin-dts",
  package: "rolldown-plugin-dts",
  via: "tsdown",
  pluginName: "rolldown-plugin-dts:generate",
  readsProject: false,
};

/** It has no plugin. esbuild-guard.ts gives it this name when it sees the traces. */
export const TSUP: DeclarationTool = {
  title: "tsup",
  package: "tsup",
  pluginName: "tsup:dts",
  traces: [/\bTSUP_FORMAT\b/, /\bworker\.on\(["']message["']/],
  readsProject: false,
};

const TOOLS: DeclarationTool[] = [
  {
    title: "vite-plugin-dts (unplugin-dts)",
    package: "unplugin-dts",
    via: "vite-plugin-dts",
    pluginName: "unplugin-dts",
    readsProject: true,
  },
  // From 5 on, it only hands on to the one above.
  {
    title: "vite-plugin-dts",
    package: "vite-plugin-dts",
    pluginName: "vite:dts",
    traces: [/["'](vite:dts["']|unplugin-dts\b)/],
    readsProject: true,
  },
  {
    title: "@rollup/plugin-typescript",
    package: "@rollup/plugin-typescript",
    pluginName: "typescript",
    hooks: ["buildStart", "resolveId", "load", "generateBundle"],
    readsProject: true,
  },
  { title: "rollup-plugin-typescript2", package: "rollup-plugin-typescript2", pluginName: "rpt2", readsProject: true },
  {
    title: "rollup-plugin-dts",
    package: "rollup-plugin-dts",
    pluginName: "dts",
    hooks: ["options", "outputOptions", "resolveId", "transform", "renderChunk"],
    readsProject: false,
  },
  ROLLDOWN_DTS,
  TSUP,
];

export interface DeclarationTools {
  inUse: DeclarationTool[];
  /** Installed, but so changed that we would not notice them in a build. */
  unrecognisable: DeclarationTool[];
}

export function declarationToolsIn(plugins: { name: string }[], root: string): DeclarationTools {
  const found: DeclarationTools = { inUse: [], unrecognisable: [] };
  for (const tool of TOOLS) {
    const isIt = (plugin: { name: string }): boolean =>
      plugin.name === tool.pluginName && (tool.hooks ?? []).every((hook) => hook in plugin);
    if (plugins.some(isIt)) {
      found.inUse.push(tool);
      continue;
    }
    const code = codeIfChanged(tool, root);
    if (code === undefined) continue;
    found[plugins.some((plugin) => isWrittenIn(code, plugin)) ? "inUse" : "unrecognisable"].push(tool);
  }
  return found;
}

/** Whether one of the plugin's hooks comes from `code`. A short function could be anyone's, and does not count. */
function isWrittenIn(code: string, plugin: object): boolean {
  const hooks = Object.values(plugin).map((hook: unknown) => (hook as { handler?: unknown } | null)?.handler ?? hook);
  return hooks.some((hook) => typeof hook === "function" && String(hook).length > 200 && code.includes(String(hook)));
}

/** By the folder of a package, which is read once. */
const changedCode = new Map<string, string | undefined>();

/** The code of the installed tool, if it lacks what we recognise the tool by. */
function codeIfChanged(
  { package: name, via, pluginName, hooks = [], traces }: DeclarationTool,
  root: string,
): string | undefined {
  const parent = via && findPackage(via, [root]);
  const folder = findPackage(name, parent ? [parent.folder] : [root])?.folder;
  if (folder === undefined) return undefined;
  if (!changedCode.has(folder)) {
    const code = scriptsIn(folder).join("\n");
    const expected = traces ?? [new RegExp(`\\bname: ?["'\`]${pluginName}["'\`]`)];
    const isKnown = expected.every((trace) => trace.test(code)) && hooks.every((hook) => code.includes(hook));
    changedCode.set(folder, isKnown ? undefined : code);
  }
  return changedCode.get(folder);
}

function scriptsIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return entry.name === "node_modules" ? [] : scriptsIn(path);
    return /\.[cm]?js$/.test(entry.name) ? readFileSync(path, "utf8") : [];
  });
}
