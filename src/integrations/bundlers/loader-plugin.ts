import type { UnpluginOptions } from "unplugin";
import type { Compiler } from "webpack";
import { lower, withCodeFrame } from "../../text/index.ts";
import { ASSET_LOADER, SCRIPT_ID } from "./module-ids.ts";
import { guardNextRoutes } from "./next-guard.ts";
import { filterOf, type Options } from "./options.ts";
import { guardCompiler } from "./webpack-guard.ts";

/** What webpack and Rspack both tell a loader. */
interface LoaderContext {
  resourcePath: string;
  loaders: { path: string }[];
  _module?: { type: string };
}

function isScriptModule({ _module, loaders }: LoaderContext): boolean {
  return (_module?.type.startsWith("javascript/") ?? true) && !loaders.some(({ path }) => ASSET_LOADER.test(path));
}

/** The plugin for webpack and Rspack, in unplugin's terms. */
export function loaderPlugin(options: Options | undefined): UnpluginOptions {
  const isWanted = filterOf(options);
  return {
    name: "break-if",
    enforce: "pre",
    webpack(compiler) {
      guardCompiler(compiler);
      guardNextRoutes(compiler);
    },
    rspack: (compiler) => guardCompiler(compiler as unknown as Compiler),
    transform: {
      filter: { id: SCRIPT_ID },
      handler(source, id) {
        const { loaderContext } = this.getNativeBuildContext!() as { loaderContext: LoaderContext };
        const path = loaderContext.resourcePath;
        if (!isWanted(path) || !isScriptModule(loaderContext)) return undefined;
        const lowered = withCodeFrame(source, path, () => lower(source, SCRIPT_ID.test(path) ? path : id, "run"));
        return lowered && { code: lowered.code, map: lowered.sourceMap(path) };
      },
    },
  };
}
