import type { Plugin } from "vite";
import { runningPackage } from "../../hosts/packages.ts";
import { checkVersion } from "../../hosts/versions.ts";
import { guardHooks } from "./declarations/rollup-guard.ts";
import { esbuildPlugin } from "./esbuild-plugin.ts";
import { filterOf, type Options } from "./options.ts";
import { TextKeeper } from "./text-keeper.ts";
import { transformPlugin, type Versions } from "./transform-plugin.ts";
import { lowerVueTypes } from "./vue-types.ts";

/** The Vite plugin. */
export default function breakIf(options?: Options): { name: string } {
  let root = process.cwd();
  // Vite tells its version only from 7 on.
  const checkHost = ({ viteVersion }: Versions): void =>
    checkVersion("vite", viteVersion ?? runningPackage("vite", root)?.version);
  const lowering = (keeper?: TextKeeper): Plugin => ({
    ...(transformPlugin(options, checkHost, keeper) as Plugin),
    enforce: "pre",
  });

  /** Errors are not postponed here: the dev server would lose the module's hot-update boundary. */
  function keepingText(): Plugin[] {
    const keeper = new TextKeeper();
    return [lowering(keeper), keeper.plugin(/export default "/) as Plugin];
  }

  const guard = { name: "break-if:guard", ...guardHooks() } as unknown as Plugin;
  const plugin: Plugin = {
    ...lowering(),
    // A plugin has one `transform`, and we need two. These take this one's place.
    applyToEnvironment: () => [...keepingText(), guard],
    configResolved(config) {
      root = config.root;
      lowerVueTypes(config.plugins, filterOf(options));
    },
    // The dependency scan and worker builds do not use the project's plugins. Before Vite 7, this hook has no `this`.
    config(this: { meta: Versions } | undefined) {
      const optimizeDeps = this?.meta.rolldownVersion
        ? { rolldownOptions: { plugins: [lowering()] } }
        : { esbuildOptions: { plugins: [esbuildPlugin(options)] } };
      return { optimizeDeps, worker: { plugins: keepingText } };
    },
  };
  return plugin;
}
