import type { Plugin } from "vite";
import { runningPackage } from "../../hosts/packages.ts";
import { checkVersion } from "../../hosts/versions.ts";
import type { StyleName } from "../../text/index.ts";
import { declarationHooks, styleFor } from "./declarations/rollup-hooks.ts";
import { serveLoweredText } from "./declarations/serve.ts";
import { esbuildPlugin } from "./esbuild-plugin.ts";
import { filterOf, type Options } from "./options.ts";
import { TextKeeper } from "./text-keeper.ts";
import { transformPlugin, type Versions } from "./transform-plugin.ts";
import { lowerVueTypes } from "./vue-types.ts";

/** The Vite plugin. */
export default function breakIf(options?: Options): { name: string } {
  let root = process.cwd();
  let style: StyleName = "run";
  // Vite tells its version only from 7 on.
  const checkHost = ({ viteVersion }: Versions): void =>
    checkVersion("vite", viteVersion ?? runningPackage("vite", root)?.version);
  const createLoweringPlugin = (keeper?: TextKeeper): Plugin => ({
    ...(transformPlugin(options, checkHost, { keeper, getStyle: () => style }) as Plugin),
    enforce: "pre",
  });

  /** See `TextKeeper`. It postpones no errors here: the dev server would lose the module's hot-update boundary. */
  function createPluginPair(): Plugin[] {
    const keeper = new TextKeeper();
    return [createLoweringPlugin(keeper), keeper.plugin(/export default "/) as Plugin];
  }

  const declarations = { name: "break-if:guard", ...declarationHooks() } as unknown as Plugin;
  const plugin: Plugin = {
    ...createLoweringPlugin(),
    // A plugin has only one `transform`, and we need two. Vite uses the plugins returned here in this one's place.
    applyToEnvironment: () => [...createPluginPair(), declarations],
    configResolved(config) {
      root = config.root;
      style = styleFor(config.plugins);
      if (config.command === "build") serveLoweredText();
      lowerVueTypes(config.plugins, filterOf(options));
    },
    // The dependency scan and worker builds do not use the project's plugins. Before Vite 7, this hook has no `this`.
    config(this: { meta: Versions } | undefined) {
      const optimizeDeps = this?.meta.rolldownVersion
        ? { rolldownOptions: { plugins: [createLoweringPlugin()] } }
        : { esbuildOptions: { plugins: [esbuildPlugin(options)] } };
      return { optimizeDeps, worker: { plugins: createPluginPair } };
    },
  };
  return plugin;
}
