import type { Plugin } from "rollup";
import { checkVersion } from "../../hosts/versions.ts";
import { guardHooks, joinDeclarationBuilds, pluginsAheadOf, type TsdownConfig } from "./declarations/rollup-guard.ts";
import type { Options } from "./options.ts";
import { TextKeeper } from "./text-keeper.ts";
import { transformPlugin, type Versions } from "./transform-plugin.ts";

function checkHost({ rolldownVersion, rollupVersion }: Versions): void {
  checkVersion(rolldownVersion ? "rolldown" : "rollup", rolldownVersion ?? rollupVersion);
}

/** The plugin for Rollup, Rolldown and tsdown. */
export default function breakIf(options?: Options): { name: string } {
  const keeper = new TextKeeper();
  const lowering = transformPlugin(options, checkHost, keeper);
  const lastPlugin: Plugin = {
    ...keeper.plugin(),
    buildStart() {
      keeper.postponesErrors = true;
    },
  };
  const plugin: Plugin & { tsdownConfigResolved(config: TsdownConfig): void } = {
    ...lowering,
    // A plugin has one `transform`, and we need two.
    options(input) {
      const plugins = [input.plugins].flat();
      return { ...input, plugins: [...pluginsAheadOf(plugins, lowering), ...plugins, lastPlugin] };
    },
    ...guardHooks(),
    // tsdown's builds for declarations get no keeper: they may lack the `lastPlugin` that reports a postponed error.
    tsdownConfigResolved: (config) => joinDeclarationBuilds(config, transformPlugin(options, checkHost)),
  };
  return plugin;
}
