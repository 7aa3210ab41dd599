import { basename, extname } from "node:path";
import type { BuildOptions, Loader, OnLoadResult, PartialMessage, Plugin, PluginBuild } from "esbuild";
import { checkVersion } from "../../hosts/versions.ts";
import {
  bareMessage,
  inlineMapComment,
  isPlacedError,
  lineOf,
  lower,
  SCRIPT_FILE,
  sourceUrlOf,
  type PlacedError,
} from "../../text/index.ts";
import { readSource } from "../shared/exec.ts";
import { guardEsbuild } from "./declarations/esbuild-guard.ts";
import { ASSET_QUERY } from "../shared/module-ids.ts";
import { filterOf, type Options } from "./options.ts";

const SCRIPT_LOADERS = new Set<Loader>(["js", "jsx", "ts", "tsx"]);

export function esbuildPlugin(options: Options | undefined): Plugin {
  const isWanted = filterOf(options);
  return {
    name: "break-if",
    // Bun takes this plugin too, and leaves out some of what esbuild passes.
    setup(build: Pick<PluginBuild, "onLoad"> & Partial<PluginBuild>) {
      if (build.initialOptions) guardEsbuild(build as PluginBuild);
      build.onLoad({ filter: new RegExp(SCRIPT_FILE.source), namespace: "file" }, (file) => {
        if (file.with?.type || ASSET_QUERY.test(file.suffix) || !isWanted(file.path)) return undefined;
        const loader = loaderOf(file.path, build.initialOptions?.loader);
        const loaded = SCRIPT_LOADERS.has(loader) ? load(file.path, loader) : undefined;
        if (loaded) checkVersion("esbuild", build.esbuild?.version);
        return loaded;
      });
    },
  };
}

/** As in esbuild, the longest ending counts: `.txt.js` before `.js`. */
function loaderOf(path: string, configured: BuildOptions["loader"] = {}): Loader {
  const [ending] = Object.keys(configured)
    .filter((candidate) => candidate !== "" && path.endsWith(candidate))
    .sort((a, b) => b.length - a.length);
  return ending ? configured[ending]! : (extname(path).replace(/^\.[cm]?/, "") as Loader);
}

/** Gives nothing for a file that is not ours, which leaves it to the next plugin or to esbuild. */
function load(path: string, loader: Loader): OnLoadResult | undefined {
  let source: string;
  try {
    // For small files a synchronous read is several times faster. esbuild would read the source, also under `exec`.
    source = readSource(path);
  } catch {
    return undefined;
  }
  try {
    const lowered = lower(source, path, "run");
    if (!lowered) return undefined;
    const map = lowered.sourceMap(sourceUrlOf(basename(path)), "handedOn");
    return { contents: `${lowered.code}\n${inlineMapComment(map)}\n`, loader };
  } catch (error) {
    if (!isPlacedError(error)) throw error;
    return { errors: [messageOf(error, source, path)], watchFiles: [path] };
  }
}

/** esbuild draws its frame from the line's text and a column in bytes. */
function messageOf(error: PlacedError, source: string, file: string): PartialMessage {
  const lineText = lineOf(error, source);
  const column = Buffer.byteLength(lineText.slice(0, error.loc.column));
  return { text: bareMessage(error), location: { file, line: error.loc.line, column, lineText }, detail: error };
}
