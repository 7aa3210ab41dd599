import { extname } from "node:path";
import type { BuildOptions, Loader, Plugin } from "esbuild";
import { createEsbuildPlugin } from "unplugin";
import { SCRIPT_FILE } from "../../text/dialect.ts";
import type { Options } from "./options.ts";
import { breakIfPlugin } from "./plugin.ts";

export function esbuildPlugin(options: Options | undefined): Plugin {
  let loaders: BuildOptions["loader"];
  return createEsbuildPlugin((_options, meta) => ({
    ...breakIfPlugin(options, meta),
    esbuild: {
      onLoadFilter: new RegExp(SCRIPT_FILE.source),
      config: (buildOptions) => void (loaders = buildOptions.loader),
      // unplugin would guess from the ending alone, and so ignore a setting such as `{ ".js": "jsx" }`.
      loader(_code, id) {
        const ending = extname(id.replace(/\?.*/, ""));
        return loaders?.[ending] ?? (ending.replace(/^\.[cm]?/, "") as Loader);
      },
    },
  }))(undefined);
}
