// Declarations in Rollup, Rolldown, tsdown and Vite.
import type { InputOptions, Plugin, PluginContext } from "rollup";
import type { StyleName } from "../../../text/index.ts";
import { ROLLDOWN_DTS_PLUGIN, RolldownDtsBuild, type DtsOptions } from "./rolldown-dts.ts";
import { findServingError, serveLoweredText } from "./serve.ts";

/** A second instance of our plugin, which runs ahead of rolldown-plugin-dts. */
const EARLY_PLUGIN = "break-if:declarations";
/** The name that rollup-plugin-typescript2 has among a build's plugins. */
const RPT2_PLUGIN = "rpt2";

/** What `buildStart` is told. Vite's dev server passes none of these. */
interface StartOptions {
  plugins?: { name: string }[];
  input?: string[] | Record<string, string>;
  /** Only Rolldown has this. */
  cwd?: string;
}

/** Only Vite has an `environment`. */
type StartContext = PluginContext & { environment?: { config: { root: string } } };

/**
 * rollup-plugin-typescript2 takes its types from the text that our `transform` returns. So that text needs the type
 * hints of the `disk` style, which the usual `run` style leaves out.
 */
export function styleFor(plugins: readonly { name: string }[]): StyleName {
  return hasPlugin(plugins, RPT2_PLUGIN) ? "disk" : "run";
}

/**
 * The hooks that give TypeScript lowered text, and stop the build before it writes what TypeScript has misread.
 * `dts` is given for the early plugin, which then checks in the main plugin's place.
 */
export function declarationHooks(dts?: DtsOptions): Pick<Plugin, "buildStart" | "buildEnd" | "generateBundle"> {
  let dtsBuild: RolldownDtsBuild | undefined;

  async function start(this: StartContext, { plugins, input = [], cwd }: StartOptions): Promise<void> {
    serveLoweredText();
    const root = this.environment?.config.root ?? cwd ?? process.cwd();
    dtsBuild = shouldCheck(plugins, dts) ? new RolldownDtsBuild(root, Object.values(input), dts ?? {}) : undefined;
    const message = await dtsBuild?.checkBeforeBuild();
    if (message) this.error(message);
  }

  async function finish(this: PluginContext): Promise<void> {
    const message = findServingError() ?? (await dtsBuild?.checkAfterBuild());
    if (message) this.error(message);
  }

  return {
    // rolldown-plugin-dts loads TypeScript in its own `buildStart`.
    buildStart: { order: "post", sequential: true, handler: start },
    buildEnd: explainFailure,
    generateBundle: { order: "post", handler: finish },
  };
}

/** @rollup/plugin-typescript emits broken code for a file that we cannot lower, and Rollup's error hides the cause. */
function explainFailure(this: PluginContext, failure: Error | undefined): void {
  const isUnexplained = failure instanceof Error && !("reasonCode" in failure);
  const cause = isUnexplained ? findServingError() : undefined;
  if (cause) this.warn(cause);
}

/** Whether the build has rolldown-plugin-dts, and this instance of our plugin is the one that checks it. */
function shouldCheck(plugins: StartOptions["plugins"], dts: DtsOptions | undefined): boolean {
  const isEarlyPlugin = dts !== undefined;
  // Early versions of Rolldown hide the plugins from `buildStart`.
  if (!plugins) return isEarlyPlugin;
  return hasPlugin(plugins, ROLLDOWN_DTS_PLUGIN) && (isEarlyPlugin || !hasPlugin(plugins, EARLY_PLUGIN));
}

/** rolldown-plugin-dts keeps the text that its own early `transform` gets, so `lowering` has to come before it. */
export function earlyPluginsFor(plugins: Plugin[], lowering: Plugin): Plugin[] {
  const isNeeded = hasPlugin(plugins, ROLLDOWN_DTS_PLUGIN) && !hasPlugin(plugins, EARLY_PLUGIN);
  return isNeeded ? [createEarlyPlugin(lowering, {})] : [];
}

export function createEarlyPlugin(lowering: Plugin, dts: DtsOptions): Plugin {
  const plugin: Plugin = {
    ...lowering,
    name: EARLY_PLUGIN,
    ...declarationHooks(dts),
    // The user's `inputOptions` may put other plugins first.
    options(input) {
      const others = flattenPlugins(input.plugins).filter((other) => other !== plugin);
      return { ...input, plugins: [plugin, ...others] };
    },
  };
  return plugin;
}

function hasPlugin(plugins: readonly { name: string }[], name: string): boolean {
  return plugins.some((plugin) => plugin.name === name);
}

/** A config may nest its plugins in arrays, and turn one off with `false` or `null`. */
export function flattenPlugins(plugins: InputOptions["plugins"]): Plugin[] {
  return [plugins as unknown].flat(Infinity).filter(Boolean) as Plugin[];
}
