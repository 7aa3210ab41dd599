import { createRolldownPlugin, createVitePlugin } from "unplugin";
import type { Plugin } from "vite";
import { esbuildPlugin } from "./esbuild-plugin.ts";
import type { Options } from "./options.ts";
import { breakIfPlugin } from "./plugin.ts";

/** The Vite plugin. */
export default function breakIf(options?: Options): { name: string } {
  const transformer = (): Plugin => createVitePlugin(breakIfPlugin)(options) as Plugin;
  const plugin: Plugin = {
    ...transformer(),
    // The dependency scan and worker builds do not use the project's plugins.
    config() {
      const optimizeDeps = this.meta.rolldownVersion
        ? { rolldownOptions: { plugins: [createRolldownPlugin(breakIfPlugin)(options)] } }
        : { esbuildOptions: { plugins: [esbuildPlugin(options)] } };
      return { optimizeDeps, worker: { plugins: () => [transformer()] } };
    },
  };
  return plugin;
}
