import { createRspackPlugin } from "unplugin";
import type { Options } from "./options.ts";
import { loaderPlugin } from "./loader-plugin.ts";

/** The Rspack plugin. It runs before the loaders. */
export default function breakIf(options?: Options): { apply(compiler: object): void } {
  return createRspackPlugin(loaderPlugin)(options);
}
