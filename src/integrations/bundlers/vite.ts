import type { Plugin } from "vite";
import { guardHooks } from "./declarations.ts";
import { esbuildPlugin } from "./esbuild-plugin.ts";
import { filterOf, type Options } from "./options.ts";
import { TextKeeper } from "./text-keeper.ts";
import { transformPlugin } from "./transform-plugin.ts";
import { lowerVueTypes } from "./vue-types.ts";

/** Errors are not postponed here: the dev server would lose the module's hot-update boundary. */
function pluginsFor(options: Options | undefined): Plugin[] {
  const keeper = new TextKeeper();
  return [{ ...transformPlugin(options, keeper), enforce: "pre" }, keeper.plugin(/export default "/)] as Plugin[];
}

/** The Vite plugin. */
export default function breakIf(options?: Options): { name: string } {
  const guard = { name: "break-if:guard", ...guardHooks() } as unknown as Plugin;
  const plugin: Plugin = {
    ...(transformPlugin(options) as Plugin),
    enforce: "pre",
    // A plugin has one `transform`, and we need two. These take this one's place.
    applyToEnvironment: () => [...pluginsFor(options), guard],
    configResolved: ({ plugins }) => lowerVueTypes(plugins, filterOf(options)),
    // The dependency scan and worker builds do not use the project's plugins.
    config() {
      const optimizeDeps = this.meta.rolldownVersion
        ? { rolldownOptions: { plugins: [transformPlugin(options) as Plugin] } }
        : { esbuildOptions: { plugins: [esbuildPlugin(options)] } };
      return { optimizeDeps, worker: { plugins: () => pluginsFor(options) } };
    },
  };
  return plugin;
}
