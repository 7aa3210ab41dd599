import { basename, extname } from "node:path";
import type { BuildOptions, Loader, OnLoadResult, PartialMessage, Plugin, PluginBuild } from "esbuild";
import { checkVersion } from "../../hosts/versions.ts";
import {
  bareMessage,
  inlineMapComment,
  isLocatedError,
  errorLineOf,
  lower,
  SCRIPT_FILE,
  sourceUrlOf,
  type LocatedError,
} from "../../text/index.ts";
import { readSource } from "../shared/exec.ts";
import { addDeclarationHooks } from "./declarations/esbuild-hooks.ts";
import { ASSET_QUERY } from "../shared/module-ids.ts";
import { filterOf, type Options } from "./options.ts";

const SCRIPT_LOADERS = new Set<Loader>(["js", "jsx", "ts", "tsx"]);

export function esbuildPlugin(options: Options | undefined): Plugin {
  const isWanted = filterOf(options);
  return {
    name: "break-if",
    // Bun takes this plugin too, and leaves out some of what esbuild passes.
    setup(build: Pick<PluginBuild, "onLoad"> & Partial<PluginBuild>) {
      if (build.initialOptions) addDeclarationHooks(build as PluginBuild);
      build.onLoad({ filter: new RegExp(SCRIPT_FILE.source), namespace: "file" }, (file) => {
        // As in `import text from "./a.js" with { type: "text" }`, or `"./a.js?raw"`.
        const isAsset = file.with?.type || ASSET_QUERY.test(file.suffix);
        if (isAsset || !isWanted(file.path)) return undefined;
        const loader = loaderOf(file.path, build.initialOptions?.loader);
        if (!SCRIPT_LOADERS.has(loader)) return undefined;
        const loaded = loadLowered(file.path, loader);
        if (loaded) checkVersion("esbuild", build.esbuild?.version);
        return loaded;
      });
    },
  };
}

/** The loader that esbuild would pick. The longest configured ending wins: `.txt.js` before `.js`. */
function loaderOf(path: string, configured: BuildOptions["loader"] = {}): Loader {
  const [ending] = Object.keys(configured)
    .filter((candidate) => candidate !== "" && path.endsWith(candidate))
    .sort((a, b) => b.length - a.length);
  if (ending) return configured[ending]!;
  // `.mts` has the loader `ts`.
  return extname(path).replace(/^\.[cm]?/, "") as Loader;
}

/** Returns `undefined` for a plain file, which leaves that to the next plugin or to esbuild. */
function loadLowered(path: string, loader: Loader): OnLoadResult | undefined {
  // A synchronous read is several times faster for small files. Like esbuild's own, this read bypasses `exec`.
  const source = readSource(path);
  if (source === undefined) return undefined;
  try {
    const lowered = lower(source, path, "run");
    if (!lowered) return undefined;
    const map = lowered.sourceMap(sourceUrlOf(basename(path)), "forNextCompiler");
    return { contents: `${lowered.code}\n${inlineMapComment(map)}\n`, loader };
  } catch (error) {
    if (!isLocatedError(error)) throw error;
    return { errors: [toEsbuildMessage(error, source, path)], watchFiles: [path] };
  }
}

/** esbuild draws its frame from the line's text and a column in bytes. */
function toEsbuildMessage(error: LocatedError, source: string, file: string): PartialMessage {
  const lineText = errorLineOf(error, source);
  const column = Buffer.byteLength(lineText.slice(0, error.loc.column));
  return { text: bareMessage(error), location: { file, line: error.loc.line, column, lineText }, detail: error };
}
