import { createWebpackPlugin } from "unplugin";
import type { Options } from "./options.ts";
import { loaderPlugin } from "./loader-plugin.ts";

/** The webpack plugin. It runs before the loaders. */
export default function breakIf(options?: Options): { apply(compiler: object): void } {
  return createWebpackPlugin(loaderPlugin)(options);
}
