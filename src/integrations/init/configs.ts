// Finds the paths of each tool's configs. A returned path that does not exist is that of a config to create.
import { join } from "node:path";
import { foldersUpFrom, tryReadText } from "../../hosts/files.ts";
import { PRETTIER_CONFIG_NAME } from "../shared/paths.ts";
import type { Member } from "./member.ts";
import { OUR_PACKAGE } from "./setup.ts";

/**
 * Finds the JavaScript and TypeScript files named `stem`, and the files that package.json's scripts pass to `program`.
 * Both are regular expressions. The default `stem` matches names like `vite.config` and `vite.config.lib`.
 */
function findConfigScripts(member: Member, program: string, stem = `${program}\\.config(\\.[\\w-]{2,})?`): string[] {
  return [
    ...member.filesNamed(new RegExp(`^${stem}\\.[cm]?[jt]s$`)),
    ...member.configsGivenTo(new RegExp(`^${program}$`)),
  ];
}

/** Returns the path of package.json if that holds a config under `key`, and else no path. */
function manifestIfItHas({ manifest, manifestPath }: Member, key: string): string[] {
  return manifest[key] ? [manifestPath] : [];
}

/** Whether a script runs a matching command without `--config`. Any `cd` in the scripts makes the answer no. */
function runsWithDefaultConfig({ commands }: Member, pattern: RegExp): boolean {
  const mayRunInOtherFolder = commands.some((command) => command.startsWith("cd "));
  if (mayRunInOtherFolder) return false;
  return commands.some((command) => pattern.test(command) && !/ (-c|--config)\b/.test(command));
}

export const babelConfigsOf = (member: Member): string[] => [
  ...member.filesNamed(/^(babel\.config|\.babelrc)(\.([cm]?[jt]s|json))?$/),
  ...member.configsGivenTo(/^babel$/),
  ...manifestIfItHas(member, "babel"),
];

function needsNewViteConfig(member: Member): boolean {
  const runsVite = runsWithDefaultConfig(member, /^vite( dev| serve| build)?( -|$)/);
  if (runsVite && member.filesNamed(/^vite\.config\.\w+$/).length === 0) return true;

  // Vitest also looks in the folders above, and a new config would hide one there.
  const hasVitestConfig = (folder: string): boolean => member.filesNamed(/^vite(st)?\.config\.\w+$/, folder).length > 0;
  const runsVitest = runsWithDefaultConfig(member, /^vitest( |$)/);
  return runsVitest && !foldersUpFrom(member.folder).some(hasVitestConfig);
}

export function viteConfigsOf(member: Member): string[] {
  const existing = [...findConfigScripts(member, "vite"), ...findConfigScripts(member, "vitest")];
  if (!needsNewViteConfig(member)) return existing;
  const extension = member.manifest.type === "module" ? "js" : "mjs";
  return [join(member.folder, `vite.config.${extension}`), ...existing];
}

/**
 * Finds the configs of a bundler for which we never create one. If a script runs the bundler and there is no config, a
 * note tells the user to import our plugin from `entryPoint`. `program` and `stem` are as for `findConfigScripts`.
 */
export function bundlerConfigsOf(member: Member, program: string, entryPoint: string, stem?: string): string[] {
  const paths = findConfigScripts(member, program, stem);
  const runsBundler = new RegExp(`^${program}(?! (-v|--version))( |$)`);
  const bundlerCommand = member.commands.find((command) => runsBundler.test(command));
  if (bundlerCommand && paths.length === 0) {
    const message = `no config was found for ${bundlerCommand.split(" ")[0]}. It needs one, with the plugin:`;
    member.setup.note(member.manifestPath, message, [`import breakIf from "${OUR_PACKAGE}/${entryPoint}";`]);
  }
  return paths;
}

/**
 * Finds the webpack configs that need our plugin. None does if babel-loader alone compiles the sources, with a Babel
 * config that gets our plugin anyway.
 */
export function webpackConfigsOf(member: Member): string[] {
  const stem = "webpack\\.(\\w+\\.)?(config|conf|base|common|dev|development|prod|production)(\\.\\w{2,})?";
  const paths = bundlerConfigsOf(member, "webpack(-cli|-dev-server)?", "webpack", stem);
  const text = paths.map(tryReadText).join();
  const mayBypassBabelConfig = /\b(ts|swc|esbuild)-loader|configFile|babelrc/.test(text);
  const usesOnlyBabel = text.includes("babel-loader") && !mayBypassBabelConfig;
  return usesOnlyBabel && babelConfigsOf(member).length > 0 ? [] : paths;
}

export function nextConfigsOf(member: Member): string[] {
  const existing = member.filesNamed(/^next\.config\.[cm]?[jt]s$/);
  const needsNewConfig = existing.length === 0 && runsWithDefaultConfig(member, /^next( dev| build)?( -|$)/);
  return needsNewConfig ? [join(member.folder, "next.config.mjs")] : existing;
}

export function eslintConfigsOf(member: Member): string[] {
  const flatConfigs = findConfigScripts(member, "eslint");
  if (flatConfigs.length > 0) return flatConfigs;
  return [...member.filesNamed(/^\.eslintrc(\.\w+)?$/), ...manifestIfItHas(member, "eslintConfig")];
}

/** A member that depends on Prettier and has no config gets the nearest one above it, or else a new one at the root. */
export function prettierConfigsOf(member: Member): string[] {
  const configsIn = (folder: string): string[] => [
    ...member.filesNamed(/^package\.json$/, folder).filter(configuresPrettier),
    ...member.filesNamed(PRETTIER_CONFIG_NAME, folder),
  ];
  const memberConfigs = [...configsIn(member.folder), ...member.configsGivenTo(/^prettier$/)];
  if (memberConfigs.length > 0 || !member.rangeOf("prettier")) return memberConfigs;
  const [nearestConfig] = foldersUpFrom(member.folder).flatMap(configsIn);
  return [nearestConfig ?? join(member.setup.root, ".prettierrc")];
}

function configuresPrettier(manifestPath: string): boolean {
  try {
    return "prettier" in JSON.parse(tryReadText(manifestPath) ?? "");
  } catch {
    return false;
  }
}
