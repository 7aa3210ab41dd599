import type { UnpluginOptions } from "unplugin";
import type { Compiler } from "webpack";
import { runningPackage } from "../../hosts/packages.ts";
import { checkVersion } from "../../hosts/versions.ts";
import { movedDetail, warnOnce } from "../../hosts/warnings.ts";
import { lower, withCodeFrame } from "../../text/index.ts";
import { guardNextRoutes, isRunByNext } from "../next/route-guard.ts";
import { ASSET_LOADER, SCRIPT_ID } from "../shared/module-ids.ts";
import { filterOf, type Options } from "./options.ts";
import { guardCompiler } from "./declarations/webpack-guard.ts";

/** What webpack and Rspack both tell a loader. */
interface LoaderContext {
  resourcePath: string;
  loaders: { path: string }[];
  _module?: { type: string };
}

function isScriptModule({ _module, loaders }: LoaderContext): boolean {
  return (_module?.type.startsWith("javascript/") ?? true) && !loaders.some(({ path }) => ASSET_LOADER.test(path));
}

function checkHost(compiler: Compiler, { _module }: LoaderContext): void {
  // webpack 4 has neither.
  const { version, rspackVersion } = (compiler.webpack ?? {}) as { version?: string; rspackVersion?: string };
  checkVersion(rspackVersion ? "rspack" : "webpack", rspackVersion ?? version);
  if (isRunByNext(compiler.options)) checkVersion("next", runningPackage("next", compiler.context)?.version);
  if (_module) return;
  const consequence = "A file with the syntax that is imported as an asset gets lowered. Use `exclude` for it.";
  warnOnce(movedDetail(rspackVersion ? "Rspack" : "webpack", "its loaders are not told a module's type", consequence));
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
        const { compiler, loaderContext } = this.getNativeBuildContext!() as {
          compiler: Compiler;
          loaderContext: LoaderContext;
        };
        const path = loaderContext.resourcePath;
        if (!isWanted(path) || !isScriptModule(loaderContext)) return undefined;
        const lowered = withCodeFrame(source, path, () => lower(source, SCRIPT_ID.test(path) ? path : id, "run"));
        if (lowered) checkHost(compiler, loaderContext);
        return lowered && { code: lowered.code, map: lowered.sourceMap(path, "handedOn") };
      },
    },
  };
}
