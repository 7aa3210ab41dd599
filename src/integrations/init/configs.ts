// Finds the paths of each tool's configs. A returned path that does not exist is that of a config to create.
import { dirname, join, resolve } from "node:path";
import { foldersUpFrom, statOf, tryReadText } from "../../hosts/files.ts";
import { PRETTIER_CONFIG_NAME } from "../shared/paths.ts";
import { manifestIn } from "./data.ts";
import type { Member } from "./member.ts";
import { OUR_PACKAGE } from "./setup.ts";
import { configGivenIn, type ShellCommand } from "./shell.ts";

/**
 * Finds the JavaScript and TypeScript files named `stem`, and the files that package.json's scripts pass to `program`.
 * Both are regular expressions. The default `stem` matches names like `vite.config` and `vite.config.lib`.
 */
export function findConfigScripts(
  member: Member,
  program: string,
  stem = `${program}\\.config(\\.[\\w-]{2,})?`,
): string[] {
  return [...member.configsNamed(new RegExp(`^${stem}\\.[cm]?[jt]s$`)), ...member.configsGivenTo(program)];
}

/** Returns the path of package.json if that holds a config under `key`, and else no path. */
function manifestIfItHas({ manifest, manifestPath }: Member, key: string): string[] {
  return manifest[key] ? [manifestPath] : [];
}

/** Returns the folder in which a command looks for its config: the `app` of `vite build app` or `vitest --root app`. */
function rootOfCommand({ line, folder }: ShellCommand): string {
  const name =
    / --root[ =](\S+)/.exec(line)?.[1] ?? /^(?:vite|next)(?: dev| serve| build)?(?: ([^-\s]\S*))?/.exec(line)?.[1];
  return resolve(folder, name ?? ".");
}

/** Returns the existing folders in which a matching command runs without `--config`. */
export function foldersWithDefaultConfig(member: Member, pattern: RegExp): string[] {
  const commands = member.commandsLike(pattern).filter((command) => configGivenIn(command) === undefined);
  return commands.map(rootOfCommand).filter((folder) => statOf(folder)?.isDirectory());
}

/** Returns the config of `tool` in each folder, which may be one to create. */
export function configsToHaveIn(member: Member, folders: string[], tool: string, extension?: string): string[] {
  return folders.flatMap((folder) => {
    const existing = member.filesNamed(new RegExp(`^${tool}\\.config\\.[cm]?[jt]s$`), folder);
    const newExtension = extension ?? (manifestIn(folder)?.type === "module" ? "js" : "mjs");
    return existing.length > 0 ? existing : [join(folder, `${tool}.config.${newExtension}`)];
  });
}

/** Finds the configs of a tool that also runs without one, and so gets a new one if a script matches `command`. */
export function optionalConfigsOf(member: Member, tool: string, command: RegExp, extension?: string): string[] {
  const folders = foldersWithDefaultConfig(member, command);
  return [...configsToHaveIn(member, folders, tool, extension), ...findConfigScripts(member, tool)];
}

const BABEL_CONFIG_NAME = /^(babel\.config|\.babelrc)(\.([cm]?[jt]s|json))?$/;

/** An Expo app gets a new config if it has none, since Metro then uses only Expo's preset. */
export function babelConfigsOf(member: Member): string[] {
  const needsNewConfig =
    member.ownRangeOf("expo") && member.filesNamed(BABEL_CONFIG_NAME).length === 0 && !member.manifest.babel;
  const newName = member.manifest.type === "module" ? "babel.config.cjs" : "babel.config.js";
  return [
    ...(needsNewConfig ? [join(member.folder, newName)] : []),
    ...member.configsNamed(BABEL_CONFIG_NAME),
    ...member.configsGivenTo("babel"),
    ...manifestIfItHas(member, "babel"),
  ];
}

export function webpackConfigsOf(member: Member): string[] {
  const stem = "webpack\\.(\\w+\\.)?(config|conf|base|common|dev|development|prod|production)(\\.\\w{2,})?";
  return findConfigScripts(member, "webpack(-cli|-dev-server)?", stem);
}

/** Whether babel-loader alone compiles the sources for webpack, with a Babel config that gets our plugin anyway. */
export function webpackUsesOnlyBabel(member: Member): boolean {
  const text = webpackConfigsOf(member).map(tryReadText).join();
  const mayBypassBabelConfig = /\b(ts|swc|esbuild)-loader|configFile|babelrc/.test(text);
  return text.includes("babel-loader") && !mayBypassBabelConfig && babelConfigsOf(member).length > 0;
}

/** What follows `bun` in place of `check`. The `true` tells it apart from what `bun tsc --noEmit` becomes. */
export const IN_PLACE_OF_BUN_CHECK = "break-if check --noEmit true";

/** A project that only installs with Bun needs no config. Bun reads the one in the folder where it runs. */
export function bunConfigsOf(member: Member): string[] {
  const commands = member
    .commandsLike(/^bun (test\b|(\S+ )*\S+\.[cm]?[jt]sx?( |$))/)
    .filter(({ line }) => !line.startsWith("bun build"));
  const folders = commands
    .filter((command) => !configGivenIn(command))
    .map(({ folder }) => folder)
    .filter(statOf);
  const usesBunApis = member.ownRangeOf("@types/bun") ?? member.ownRangeOf("bun-types");
  const [bunCheck] = member.commandsLike(new RegExp(`^(bun check|${IN_PLACE_OF_BUN_CHECK})$`));
  if (usesBunApis ?? bunCheck) folders.push(member.folder);
  const alreadySetUp = member.configsNamed(/^bunfig\.toml$/).filter((path) => tryReadText(path)?.includes(OUR_PACKAGE));
  return [...folders.map((folder) => join(folder, "bunfig.toml")), ...member.configsGivenTo("bun"), ...alreadySetUp];
}

export function eslintConfigsOf(member: Member): string[] {
  const flatConfigs = findConfigScripts(member, "eslint");
  if (flatConfigs.length > 0) return flatConfigs;
  return [...member.filesNamed(/^\.eslintrc(\.\w+)?$/), ...manifestIfItHas(member, "eslintConfig")];
}

/** A member that depends on Prettier and has no config gets the nearest one above it, or else a new one at the root. */
export function prettierConfigsOf(member: Member): string[] {
  const configuresPrettier = (manifestPath: string): boolean => Boolean(manifestIn(dirname(manifestPath))?.prettier);
  const configsIn = (folder: string): string[] => [
    ...member.filesNamed(/^package\.json$/, folder).filter(configuresPrettier),
    ...member.filesNamed(PRETTIER_CONFIG_NAME, folder),
  ];
  const ownConfigs = [...configsIn(member.folder), ...member.configsGivenTo("prettier")];
  const usesPrettier = member.ownRangeOf("prettier") ?? member.commandsLike(/^prettier /)[0];
  if (ownConfigs.length === 0 && usesPrettier) {
    const [nearestConfig] = foldersUpFrom(member.folder).flatMap(configsIn);
    ownConfigs.push(nearestConfig ?? join(member.setup.root, ".prettierrc"));
  }
  const manifests = member.configsNamed(/^package\.json$/).filter(configuresPrettier);
  return [...ownConfigs, ...manifests, ...member.configsNamed(PRETTIER_CONFIG_NAME)];
}
