// Plugins that run TypeScript on the files on disk. It reads our syntax as something else, and most of them carry on.
import { relative, resolve } from "node:path";
import { nearestTsconfigs, type Tsconfig } from "../../hosts/tsconfig.ts";
import { findTypeScript } from "../../hosts/typescript.ts";
import { isUnderExec } from "../shared/exec.ts";

export const ROLLDOWN_DTS = "rolldown-plugin-dts:generate";
export const TSUP_DTS = "tsup:dts";

/** By the plugin's own name. Some compile all files of a tsconfig.json, and the others what the entries import. */
const READERS = new Map([
  ["unplugin-dts", { title: "vite-plugin-dts (unplugin-dts)", readsProject: true }],
  ["vite:dts", { title: "vite-plugin-dts", readsProject: true }],
  ["typescript", { title: "@rollup/plugin-typescript", readsProject: true }],
  ["rpt2", { title: "rollup-plugin-typescript2", readsProject: true }],
  ["dts", { title: "rollup-plugin-dts", readsProject: false }],
  [ROLLDOWN_DTS, { title: "rolldown-plugin-dts", readsProject: false }],
  [TSUP_DTS, { title: "tsup", readsProject: false }],
]);

export const isDiskReader = (pluginName: string): boolean => READERS.has(pluginName);

/** The options of rolldown-plugin-dts that choose its compiler. Only tsdown shows them to us. */
export interface DtsOptions {
  tsconfig?: string | boolean | undefined;
  compilerOptions?: { isolatedDeclarations?: boolean };
  generator?: unknown;
  oxc?: unknown;
  vue?: unknown;
  tsc?: { vue?: unknown };
  customLanguages?: unknown[];
  tsgo?: boolean | { vfs?: boolean };
  tsrs?: { vfs?: boolean };
}

export interface Build {
  pluginNames: string[];
  root: string;
  entries: string[];
  dts?: DtsOptions | undefined;
  /** Leaves out the files that only a tsconfig includes. */
  followsOnlyImports?: boolean;
}

/** Says why the build must stop, if one of its plugins is about to misread a file. */
export async function misreadingIn(build: Build): Promise<string | undefined> {
  const { pluginNames, root, entries, dts = {}, followsOnlyImports } = build;
  let readers = pluginNames.flatMap((name) => READERS.get(name) ?? []);
  const hasRolldownDts = pluginNames.includes(ROLLDOWN_DTS);
  if (readers.length === 0 || (isUnderExec() && !hasRolldownDts)) return undefined;

  const { filesOf, filesWithSyntaxFrom, tsconfigsAt } = await import("./type-graph.ts");
  const { tsconfig } = dts;
  // We cannot see which config a plugin was given.
  const near = tsconfigsAt(nearestTsconfigs(root));
  const given = typeof tsconfig === "string" ? tsconfigsAt([resolve(root, tsconfig)]) : [];
  const compiler = hasRolldownDts ? compilerOf(dts, tsconfig === undefined ? near : given, root) : undefined;
  // Oxc gets its text from the bundler. Outside tsdown we can only guess that it is in use.
  if (compiler === "oxc" && tsconfig !== undefined) readers = readers.filter((it) => it !== READERS.get(ROLLDOWN_DTS));
  const isNative = compiler === "native";
  if (readers.length === 0 || (isUnderExec() && !isNative)) return undefined;

  const readsProject = !followsOnlyImports && readers.some((reader) => reader.readsProject);
  const starts = readsProject ? [...entries, ...filesOf(near, root)] : entries;
  const [file] = await filesWithSyntaxFrom(starts, root, [...given, ...near]);
  if (file === undefined) return undefined;

  const problem = `${relative(root, file)}: ${readers[0]!.title} reads this file from disk, and would misread the break-if syntax.`;
  return isNative
    ? `${problem} It runs a native compiler, such as TypeScript 7, which \`break-if exec\` alone does not reach. ` +
        "Also set `isolatedDeclarations` in tsconfig.json, or `dts: { tsgo: { vfs: true } }` in tsdown's config."
    : `${problem} Put \`break-if exec\` before the command that starts this build.`;
}

/** Follows the plugin's choice. With `vfs`, a native compiler gets its text through Node, as `tsc` does. */
function compilerOf(dts: DtsOptions, tsconfigs: Tsconfig[], root: string): "oxc" | "tsc" | "native" {
  const generator = dts.generator ?? defaultGeneratorOf(dts, tsconfigs, root);
  if (generator !== "tsgo" && generator !== "tsrs") return generator === "oxc" ? "oxc" : "tsc";
  const options = dts[generator];
  return typeof options === "object" && options.vfs ? "tsc" : "native";
}

function defaultGeneratorOf(dts: DtsOptions, tsconfigs: Tsconfig[], root: string): string {
  if (dts.vue || dts.tsc?.vue) return "tsc";
  // Older versions have flags in place of `generator`.
  if (dts.tsgo === true) return "tsgo";
  if (dts.oxc === true) return "oxc";
  const mayBeOxc = dts.oxc !== false && !dts.customLanguages?.length;
  const isIsolated =
    dts.compilerOptions?.isolatedDeclarations ?? tsconfigs.some(({ options }) => options.isolatedDeclarations);
  if (isIsolated && mayBeOxc) return "oxc";
  return parseInt(findTypeScript([root])?.version ?? "") >= 7 ? "tsgo" : "tsc";
}
