import { createRollupPlugin } from "unplugin";
import type { Options } from "./options.ts";
import { breakIfPlugin } from "./plugin.ts";

/** The Rollup plugin. */
export default function breakIf(options?: Options): { name: string } {
  return createRollupPlugin(breakIfPlugin)(options) as { name: string };
}
