import type { Plugin } from "rollup";
import { checkVersion } from "../../hosts/versions.ts";
import type { StyleName } from "../../text/index.ts";
import { declarationHooks, earlyPluginsFor, flattenPlugins, styleFor } from "./declarations/rollup-hooks.ts";
import { serveLoweredText } from "./declarations/serve.ts";
import { joinDeclarationBuilds, type TsdownConfig } from "./declarations/tsdown.ts";
import type { Options } from "./options.ts";
import { TextKeeper } from "./text-keeper.ts";
import { transformPlugin, type Versions } from "./transform-plugin.ts";

function checkRollupVersion({ rolldownVersion, rollupVersion }: Versions): void {
  checkVersion(rolldownVersion ? "rolldown" : "rollup", rolldownVersion ?? rollupVersion);
}

/** The plugin for Rollup, Rolldown and tsdown. */
export default function breakIf(options?: Options): { name: string } {
  const keeper = new TextKeeper();
  let style: StyleName = "run";
  const lowering = transformPlugin(options, checkRollupVersion, { keeper, getStyle: () => style });
  const lastPlugin: Plugin = {
    ...keeper.plugin(),
    // Only here is it certain that the bundler has accepted this plugin.
    buildStart() {
      keeper.postponesErrors = true;
    },
  };
  const plugin: Plugin & { tsdownConfigResolved(config: TsdownConfig): void } = {
    ...lowering,
    options: {
      // rollup-plugin-dts has TypeScript read the files in its own `options` hook.
      order: "pre",
      handler(input) {
        serveLoweredText();
        const plugins = flattenPlugins(input.plugins);
        style = styleFor(plugins);
        // A plugin has only one `transform`. We need one that runs first and one that runs last: see `TextKeeper`.
        return { ...input, plugins: [...earlyPluginsFor(plugins, lowering), ...plugins, lastPlugin] };
      },
    },
    ...declarationHooks(),
    // tsdown's builds for declarations get no keeper: they may lack the `lastPlugin` that reports a postponed error.
    tsdownConfigResolved: (config) => joinDeclarationBuilds(config, transformPlugin(options, checkRollupVersion)),
  };
  return plugin;
}
