import { watchForTsupWorker } from "./declarations/esbuild-hooks.ts";
import { esbuildPlugin } from "./esbuild-plugin.ts";
import type { Options } from "./options.ts";

/** The esbuild plugin. */
export default function breakIf(options?: Options): { name: string; setup(build: object): void | Promise<void> } {
  watchForTsupWorker();
  return esbuildPlugin(options);
}
