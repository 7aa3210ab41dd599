// rolldown-plugin-dts, which tsdown uses, can run TypeScript in this process, in another one, or as a native program.
import { resolve } from "node:path";
import { findPackage } from "../../../hosts/packages.ts";
import { candidateTsconfigs, type Tsconfig } from "../../../hosts/tsconfig.ts";
import { findTypeScript } from "../../../hosts/typescript.ts";
import { isVersionBefore } from "../../../hosts/versions.ts";
import { guardNativeCompiler, guardWorker, tryReadTsconfigs, type DeclarationBuild } from "./guard.ts";
import { hasTypeScriptRead } from "./serve.ts";

export const ROLLDOWN_DTS_PLUGIN = "rolldown-plugin-dts:generate";

/** The options of rolldown-plugin-dts that choose its compiler. Only tsdown shows them to us. */
export interface DtsOptions {
  /** Always set under tsdown, where `false` means no config. */
  tsconfig?: string | boolean | undefined;
  compilerOptions?: { isolatedDeclarations?: boolean };
  generator?: unknown;
  oxc?: unknown;
  vue?: unknown;
  parallel?: boolean;
  tsc?: { vue?: unknown; parallel?: boolean };
  customLanguages?: unknown[];
  tsgo?: boolean | { vfs?: boolean; enabled?: boolean };
  tsrs?: { vfs?: boolean };
}

/** One build that has the plugin. Each check returns why the build must stop, if it must. */
export class RolldownDtsBuild {
  readonly #build: DeclarationBuild;
  readonly #options: DtsOptions;
  readonly #generator: unknown;
  /** Without tsdown we see no options, and can only guess the generator. */
  readonly #isInTsdown: boolean;

  constructor(root: string, entries: string[], options: DtsOptions) {
    const { tsconfig } = options;
    const nearest = tryReadTsconfigs(candidateTsconfigs(root));
    const given = typeof tsconfig === "string" ? tryReadTsconfigs([resolve(root, tsconfig)]) : [];
    this.#build = { tool: "rolldown-plugin-dts", root, entries, tsconfigs: [...given, ...nearest] };
    this.#options = options;
    this.#isInTsdown = tsconfig !== undefined;
    this.#generator = options.generator ?? defaultGeneratorOf(options, this.#isInTsdown ? given : nearest, root);
  }

  async checkBeforeBuild(): Promise<string | undefined> {
    const generator = this.#generator;
    const isParallel = this.#options.parallel || this.#options.tsc?.parallel;
    if (generator === "tsc" && isParallel) return guardWorker(this.#build);
    if (generator !== "tsgo" && generator !== "tsrs") return undefined;
    const nativeOptions = this.#options[generator];
    // With `vfs`, a native compiler gets its files through Node's `fs`, as a worker does.
    const asksForVfs = typeof nativeOptions === "object" && nativeOptions.vfs;
    const supportsVfs = pluginVersionIsFrom("0.29", this.#build.root);
    if (asksForVfs && supportsVfs) return guardWorker(this.#build);
    const setting = `\`dts: { ${generator}: { vfs: true } }\``;
    const remedy = supportsVfs
      ? `Also set ${setting} in tsdown's config.`
      : `Choose another compiler in tsdown's config, or upgrade to tsdown 0.23.5, which has ${setting}.`;
    return guardNativeCompiler(this.#build, remedy);
  }

  /** Catches options that we could not see: if the TypeScript in this process has read no entry, another one has. */
  async checkAfterBuild(): Promise<string | undefined> {
    // Oxc gets its text from the bundler.
    const isOxcInTsdown = this.#generator === "oxc" && this.#isInTsdown;
    const { root, entries } = this.#build;
    const wasServed = entries.some((entry) => hasTypeScriptRead(resolve(root, entry)));
    return isOxcInTsdown || wasServed ? undefined : guardWorker(this.#build);
  }
}

/** Whether the project's rolldown-plugin-dts is at least the version `oldest`. If none is found, it counts as new. */
function pluginVersionIsFrom(oldest: string, root: string): boolean {
  const tsdownFolder = findPackage("tsdown", [root])?.folder;
  const plugin = findPackage("rolldown-plugin-dts", [tsdownFolder ?? root]);
  return !plugin || !isVersionBefore(plugin.version, oldest);
}

/** Returns the compiler that rolldown-plugin-dts picks if its `generator` option is not set. */
function defaultGeneratorOf(options: DtsOptions, tsconfigs: Tsconfig[], root: string): "oxc" | "tsc" | "tsgo" {
  if (options.vue || options.tsc?.vue) return "tsc";
  // Older versions have flags in place of `generator`.
  const { tsgo } = options;
  const hasTsgoOptions = typeof tsgo === "object" && tsgo.enabled !== false;
  if (tsgo === true || (hasTsgoOptions && !pluginVersionIsFrom("0.27.4", root))) return "tsgo";
  if (options.oxc === true) return "oxc";

  const mayUseOxc = options.oxc !== false && !options.customLanguages?.length;
  const hasIsolatedTsconfig = tsconfigs.some((tsconfig) => tsconfig.options.isolatedDeclarations);
  const isIsolated = options.compilerOptions?.isolatedDeclarations ?? hasIsolatedTsconfig;
  if (isIsolated && mayUseOxc) return "oxc";

  const major = parseInt(findTypeScript([root])?.version ?? "");
  return major >= 7 ? "tsgo" : "tsc";
}
