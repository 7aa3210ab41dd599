import type { UnpluginOptions } from "unplugin";
import type { Compiler } from "webpack";
import { runningPackage } from "../../hosts/packages.ts";
import { checkVersion } from "../../hosts/versions.ts";
import { missingDetailMessage, warnOnce } from "../../hosts/warnings.ts";
import { lower, withCodeFrame } from "../../text/index.ts";
import { guardNextRoutes, isRunByNext } from "../next/route-guard.ts";
import { ASSET_LOADER, SCRIPT_ID } from "../shared/module-ids.ts";
import { filterOf, type Options } from "./options.ts";
import { tapDeclarationHooks } from "./declarations/webpack-hooks.ts";

/** What webpack and Rspack both tell a loader. */
interface LoaderContext {
  resourcePath: string;
  loaders: { path: string }[];
  _module?: { type: string };
}

/** Whether the file is bundled as code. A rule such as `type: "asset/source"`, or raw-loader, makes text of it. */
function isScriptModule({ _module, loaders }: LoaderContext): boolean {
  const moduleType = _module?.type ?? "javascript/auto";
  if (!moduleType.startsWith("javascript/")) return false;
  return !loaders.some(({ path }) => ASSET_LOADER.test(path));
}

/** Checks the versions of the bundler and of Next, and the private `_module` that `isScriptModule` relies on. */
function checkWebpackHost(compiler: Compiler, { _module }: LoaderContext): void {
  // webpack 4 has no `compiler.webpack`.
  const { version, rspackVersion } = (compiler.webpack ?? {}) as { version?: string; rspackVersion?: string };
  checkVersion(rspackVersion ? "rspack" : "webpack", rspackVersion ?? version);
  if (isRunByNext(compiler.options)) checkVersion("next", runningPackage("next", compiler.context)?.version);
  if (_module) return;
  const consequence = "A file with the syntax that is imported as an asset gets lowered. Use `exclude` for it.";
  warnOnce(
    missingDetailMessage(rspackVersion ? "Rspack" : "webpack", "its loaders are not told a module's type", consequence),
  );
}

/** The plugin for webpack and Rspack, in unplugin's terms. */
export function loaderPlugin(options: Options | undefined): UnpluginOptions {
  const isWanted = filterOf(options);
  return {
    name: "break-if",
    enforce: "pre",
    webpack(compiler) {
      tapDeclarationHooks(compiler);
      guardNextRoutes(compiler);
    },
    rspack: (compiler) => tapDeclarationHooks(compiler as unknown as Compiler),
    transform: {
      filter: { id: SCRIPT_ID },
      handler(source, id) {
        const { compiler, loaderContext } = this.getNativeBuildContext!() as {
          compiler: Compiler;
          loaderContext: LoaderContext;
        };
        const path = loaderContext.resourcePath;
        if (!isWanted(path) || !isScriptModule(loaderContext)) return undefined;
        // The file's ending may be in the query, as in `App.vue?vue&lang.ts`.
        const filename = SCRIPT_ID.test(path) ? path : id;
        const lowered = withCodeFrame(source, path, () => lower(source, filename, "run"));
        if (!lowered) return undefined;
        checkWebpackHost(compiler, loaderContext);
        return { code: lowered.code, map: lowered.sourceMap(path, "forNextCompiler") };
      },
    },
  };
}
