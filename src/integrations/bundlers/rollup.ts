import { readFile } from "node:fs/promises";
import type { Plugin } from "rollup";
import { createRollupPlugin } from "unplugin";
import { mayUseSyntax } from "../../syntax/pretest.ts";
import { usesSyntax } from "../../text/read.ts";
import type { Options } from "./options.ts";
import { breakIfPlugin } from "./plugin.ts";

/** The Rollup plugin. */
export default function breakIf(options?: Options): { name: string } {
  let hasTypeScriptPlugin = false;
  const plugin: Plugin = {
    ...(createRollupPlugin(breakIfPlugin)(options) as Plugin),
    buildStart({ plugins }) {
      hasTypeScriptPlugin = plugins.some(({ name }) => name === "typescript");
    },
    // That plugin would read `repeat {` as a variable and a block, and only warn.
    load: {
      order: "pre",
      async handler(id) {
        if (!hasTypeScriptPlugin || !/\.[cm]?tsx?$/.test(id)) return;
        const source = await readFile(id, "utf8").catch(() => "");
        if (!mayUseSyntax(source) || !usesSyntax(source, id)) return;
        this.error(
          "@rollup/plugin-typescript reads files from disk, so it cannot compile this syntax. " +
            "Use rollup-plugin-esbuild or @rollup/plugin-babel, and check types with `break-if check`.",
        );
      },
    },
  };
  return plugin;
}
