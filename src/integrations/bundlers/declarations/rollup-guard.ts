// How the plugins for Rollup, Rolldown, tsdown and Vite get along with those that write declarations.
import { resolve } from "node:path";
import type { InputOptions, Plugin, PluginContext } from "rollup";
import { misreadingIn, type Build } from "./misreading.ts";
import type { DtsOptions } from "./rolldown-dts.ts";
import { declarationToolsIn, ROLLDOWN_DTS } from "./tools.ts";
import { typeScriptReadsIn } from "./typescript-reads.ts";

const AHEAD = "break-if:declarations";

/** Vite's dev server passes none of these. */
interface Started {
  plugins?: { name: string }[];
  input?: string[] | Record<string, string>;
  /** Only Rolldown has this. */
  cwd?: string;
}

export interface TsdownConfig {
  dts?: DtsOptions | false;
  tsconfig?: string | false;
  inputOptions?: InputOptions | ((options: InputOptions, ...rest: unknown[]) => Promise<InputOptions | undefined>);
}

/** The hooks that stop the build before it writes what a plugin has misread. Early Rolldown needs `knownPlugins`. */
export function guardHooks(
  dts?: DtsOptions,
  knownPlugins?: Plugin[],
): Pick<Plugin, "buildStart" | "buildEnd" | "generateBundle"> {
  let lateCheck: (() => Promise<string | undefined>) | undefined;
  async function checkLate(this: PluginContext, outcome?: unknown): Promise<void> {
    // A build that has failed already keeps its own error.
    const problem = outcome instanceof Error ? undefined : await lateCheck?.();
    if (problem) this.error(problem);
  }
  return {
    buildStart: {
      order: "pre",
      sequential: true,
      async handler(this: PluginContext & { environment?: { config: { root: string } } }, started: Started) {
        const { plugins = knownPlugins } = started;
        // Our plugin of that name knows the options, and does the check.
        if (!plugins || (!dts && plugins.some(({ name }) => name === AHEAD))) return;
        const root = this.environment?.config.root ?? started.cwd ?? process.cwd();
        const build = {
          tools: declarationToolsIn(plugins, root),
          root,
          entries: Object.values(started.input ?? []),
          dts,
        };
        const suspicion = await misreadingIn(build);
        const problem = suspicion && (await misreadingIn({ ...build, followsOnlyImports: true }));
        if (problem) this.error(problem);
        lateCheck = suspicion ? checkOfReads(build, suspicion) : undefined;
      },
    },
    // Ahead of the plugin's own syntax errors, and again after its last read.
    buildEnd: { order: "pre", sequential: true, handler: checkLate },
    generateBundle: { order: "post", handler: checkLate },
  };
}

/** The plugin's options may exclude a file that only a tsconfig includes, such as a test. So we watch its reads. */
function checkOfReads(build: Build, suspicion: string): () => Promise<string | undefined> {
  const reads = typeScriptReadsIn(build.root);
  return async () => {
    const isPluginSeen = build.entries.some((entry) => reads.has(resolve(build.root, entry)));
    return isPluginSeen ? misreadingIn({ ...build, entries: [...reads], followsOnlyImports: true }) : suspicion;
  };
}

/** rolldown-plugin-dts keeps the text that its own early `transform` gets, so `lowering` has to come before it. */
export function pluginsAheadOf(plugins: InputOptions["plugins"], lowering: Plugin): Plugin[] {
  const all = flatten(plugins);
  const has = (name: string): boolean => all.some((plugin) => plugin.name === name);
  return has(ROLLDOWN_DTS.pluginName) && !has(AHEAD) ? [pluginAhead(lowering, guardHooks({}, all))] : [];
}

/** tsdown makes the declarations for CommonJS in a build of their own, which gets `inputOptions` but no `plugins`. */
export function joinDeclarationBuilds(config: TsdownConfig, lowering: Plugin): void {
  const { dts, tsconfig = false, inputOptions } = config;
  if (!dts) return;
  // tsdown's own options are changed in place, since some versions let a returned list of plugins replace theirs.
  config.inputOptions = async (options, ...rest) => {
    options.plugins = [pluginAhead(lowering, guardHooks({ tsconfig, ...dts })), ...[options.plugins].flat()];
    return typeof inputOptions === "function" ? inputOptions(options, ...rest) : inputOptions;
  };
}

function pluginAhead(lowering: Plugin, guard: Partial<Plugin>): Plugin {
  const plugin: Plugin = {
    ...lowering,
    name: AHEAD,
    ...guard,
    // The user's `inputOptions` may put other plugins first.
    options: (input) => ({
      ...input,
      plugins: [plugin, ...flatten(input.plugins).filter((other) => other !== plugin)],
    }),
  };
  return plugin;
}

function flatten(plugins: InputOptions["plugins"]): Plugin[] {
  return [plugins as unknown].flat(Infinity).filter(Boolean) as Plugin[];
}
