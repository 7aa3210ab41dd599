import { extname } from "node:path";
import type { BuildOptions, Loader, OnLoadResult, Plugin } from "esbuild";
import { createEsbuildPlugin } from "unplugin";
import { SCRIPT_FILE } from "../../text/dialect.ts";
import type { Options } from "./options.ts";
import { breakIfPlugin } from "./plugin.ts";

export function esbuildPlugin(options: Options | undefined): Plugin {
  let loaders: BuildOptions["loader"];
  const plugin = createEsbuildPlugin((_options, meta) => ({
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

  return {
    name: plugin.name,
    setup: (build) =>
      plugin.setup({
        ...build,
        onLoad: (filter, load) => build.onLoad(filter, async (file) => withLineTexts(await load(file))),
      }),
  };
}

/** esbuild draws its frame from the line's text and a column in bytes. unplugin has no way to pass them. */
function withLineTexts(result: OnLoadResult | null | undefined): OnLoadResult | null | undefined {
  for (const { location, detail } of result?.errors ?? []) {
    if (!location || typeof detail !== "string") continue;
    location.lineText = detail;
    location.column = Buffer.byteLength(detail.slice(0, location.column));
  }
  return result;
}
