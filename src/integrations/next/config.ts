// Adds our Turbopack rule and our webpack plugin to a Next.js config.
import { requireLazily, runningPackage } from "../../hosts/packages.ts";
import { refuseUnsupported } from "../../hosts/versions.ts";
import { missingDetailMessage, warnOnce } from "../../hosts/warnings.ts";
import { isRunByNext } from "./route-guard.ts";
import { withOurRule, type TurbopackRules } from "./turbopack-rules.ts";
import { explainFailedBuild } from "./type-check-hint.ts";

interface WebpackConfig {
  plugins?: unknown[];
  resolve?: { alias?: object };
}

interface WebpackContext {
  config: NextConfigObject;
}

/** The parts of Next's config that we read or extend. */
interface NextConfigObject {
  experimental?: {
    parallelServerBuildTraces?: boolean;
    parallelServerCompiles?: boolean;
    webpackBuildWorker?: boolean;
  };
  pageExtensions?: string[];
  transpilePackages?: string[];
  turbopack?: { rules?: TurbopackRules };
  typescript?: { ignoreBuildErrors?: boolean };
  webpack?: ((config: WebpackConfig, context: WebpackContext) => WebpackConfig | undefined) | null;
}

/** The kinds of value that next.config.js may export. */
type NextConfigExport = NextConfigObject | Promise<NextConfigObject> | ((...args: never[]) => NextConfigExport);

const UNGUARDED_ROUTES_WARNING = missingDetailMessage(
  "Next.js",
  "the webpack plugin cannot recognise its build",
  "A route file with the syntax may lose its settings unnoticed, unless Next runs under `break-if exec`.",
);

/** Returns the kind of value that it is given (object, promise or function), as many wrappers take only an object. */
export function extendNextConfig(config: NextConfigExport): NextConfigExport {
  if (typeof config === "function") return (...args: never[]) => extendNextConfig(config(...args));
  if (config instanceof Promise) return config.then(extendNextConfig) as Promise<NextConfigObject>;
  // An older Turbopack would stop at our rule, with a message that explains nothing.
  if (process.env.TURBOPACK) refuseUnsupported("turbopack", runningPackage("next", process.cwd())?.version);
  if (!config?.typescript?.ignoreBuildErrors) explainFailedBuild();
  return extendConfigObject(config ?? {});
}

function extendConfigObject(config: NextConfigObject): NextConfigObject {
  return {
    ...config,
    ...keepBuildWorker(config),
    turbopack: { ...config.turbopack, rules: withOurRule(config.turbopack?.rules ?? {}, config.pageExtensions) },
    webpack(webpackConfig, context) {
      const result = config.webpack ? config.webpack(webpackConfig, context) : webpackConfig;
      // The plugin is loaded this late because Next compiles each ES module that is required while it reads
      // next.config.ts, and that breaks unplugin.
      const breakIf = requireLazily("./webpack.cjs") as (options: { exclude: RegExp }) => unknown;
      if (!result) return result;
      if (!isRunByNext(result)) warnOnce(UNGUARDED_ROUTES_WARNING);
      result.plugins ??= [];
      result.plugins.push(breakIf({ exclude: foreignFilePattern(context.config.transpilePackages) }));
      return result;
    },
  };
}

/**
 * Our `webpack` function turns Next's build worker off, and Next then refuses the options that need the worker. This
 * returns the settings that turn it back on, but only if the config has such an option and no `webpack` function of its
 * own. Other projects go without the worker, since a wrapper around ours may add a function that cannot run in one.
 */
function keepBuildWorker({ experimental, webpack }: NextConfigObject): NextConfigObject {
  const needsWorker = experimental?.parallelServerCompiles || experimental?.parallelServerBuildTraces;
  if (!needsWorker || webpack) return {};
  return { experimental: { ...experimental, webpackBuildWorker: experimental.webpackBuildWorker ?? true } };
}

/** Matches the files that Turbopack calls "foreign": those in node_modules, except in the `transpiled` packages. */
function foreignFilePattern(transpiled: string[] = []): RegExp {
  const escapedNames = transpiled.map((name) => name.replace(/[^\w@/-]/g, "\\$&"));
  const transpiledFolders = escapedNames.map((name) => `|${name}/`).join("");
  // The path's last `node_modules` decides. For `["ui"]`, the pattern is `/node_modules/(?!.*/node_modules/|ui/)`.
  return new RegExp(`/node_modules/(?!.*/node_modules/${transpiledFolders})`);
}
