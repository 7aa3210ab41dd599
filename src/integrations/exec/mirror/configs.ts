// Knows the tools' configs by name, and finds the files that one names. A mirror holds all of these as copies. As a
// link, a config would take its own folder for the project's, and its paths would not match those of the targets.
import { basename } from "node:path";
import { SCRIPT_FILE } from "../../../text/index.ts";
import { specifiersIn } from "../../shared/specifiers.ts";

/** The files that a tool looks for in each folder above a target. */
const CONFIG_NAMES = [
  /^\.?(biome|oxlintrc|oxfmtrc|oxlint-suppressions|package|turbo|[jt]sconfig.*)\.jsonc?$/,
  /^(oxlint|oxfmt)\.config\./,
  /^\.(\w*ignore|editorconfig)$/,
  /^pnpm-workspace\./,
];
const JSON_FILE = /\.jsonc?$/;
/** Captures the value of a setting that names other files: a string, or an array, which may hold further arrays. */
const SETTING_WITH_FILES = /\b(?:extends|plugins|jsPlugins|references)"?\s*:\s*("[^"]*"|\[(?:[^[\]]|\[[^\]]*\])*\])/g;
const STRING = /["'`]([^"'`\n]+)["'`]/g;
const RELATIVE_SCRIPT = /(?<=["'`])\.\.?\/[^"'`\n]+\.[cm]?[jt]s(?=["'`])/g;

export const isToolConfig = (name: string): boolean => CONFIG_NAMES.some((pattern) => pattern.test(name));

/** Returns the specifiers of the configs and plugins that a config, or a plugin, may load. */
export function specifiersInConfig(text: string, path: string): string[] {
  const isScript = SCRIPT_FILE.test(path);
  if (!isScript && (!JSON_FILE.test(path) || basename(path) === "package.json")) return [];
  const settings = Array.from(text.matchAll(SETTING_WITH_FILES), (match) => match[1]).join();
  const inSettings = Array.from(settings.matchAll(STRING), (match) => match[1]!);
  if (!isScript) return inSettings;
  // A script may also keep the path of a plugin in a variable.
  return [...inSettings, ...specifiersIn(text, path), ...(text.match(RELATIVE_SCRIPT) ?? [])];
}
