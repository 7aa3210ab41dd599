import { requireLazily, runningPackage } from "../../hosts/packages.ts";
import { refuseUnsupported } from "../../hosts/versions.ts";
import { movedDetail, warnOnce } from "../../hosts/warnings.ts";
import { isRunByNext } from "./route-guard.ts";
import { withOurRule, type Rules } from "./turbopack-rules.ts";
import { explainFailedBuild } from "./type-check-hint.ts";

interface WebpackConfig {
  plugins?: unknown[];
  resolve?: { alias?: object };
}

interface WebpackContext {
  config: Config;
}

/** The parts of Next's config that we read or extend. */
interface Config {
  experimental?: {
    parallelServerBuildTraces?: boolean;
    parallelServerCompiles?: boolean;
    webpackBuildWorker?: boolean;
  };
  pageExtensions?: string[];
  transpilePackages?: string[];
  turbopack?: { rules?: Rules };
  typescript?: { ignoreBuildErrors?: boolean };
  webpack?: ((config: WebpackConfig, context: WebpackContext) => WebpackConfig | undefined) | null;
}

type AnyConfig = Config | Promise<Config> | ((...args: never[]) => AnyConfig);

const UNGUARDED_ROUTES = movedDetail(
  "Next.js",
  "the webpack plugin cannot recognise its build",
  "A route file with the syntax may lose its settings unnoticed, unless Next runs under `break-if exec`.",
);

/** Keeps the config's kind, since many other wrappers take only an object. */
export function extend(config: AnyConfig): AnyConfig {
  if (typeof config === "function") return (...args: never[]) => extend(config(...args));
  if (config instanceof Promise) return config.then(extend) as Promise<Config>;
  // An older Turbopack would stop at our rule, with a message that explains nothing.
  if (process.env.TURBOPACK) refuseUnsupported("turbopack", runningPackage("next", process.cwd())?.version);
  if (!config?.typescript?.ignoreBuildErrors) explainFailedBuild();
  return extendObject(config ?? {});
}

function extendObject(config: Config): Config {
  return {
    ...config,
    ...keptBuildWorker(config),
    turbopack: { ...config.turbopack, rules: withOurRule(config.turbopack?.rules ?? {}, config.pageExtensions) },
    webpack(given, context) {
      const result = config.webpack ? config.webpack(given, context) : given;
      // Loaded late: while Next reads next.config.ts, it compiles each required ES module, and that breaks unplugin.
      const breakIf = requireLazily("./webpack.cjs") as (options: { exclude: RegExp }) => unknown;
      if (!result) return result;
      if (!isRunByNext(result)) warnOnce(UNGUARDED_ROUTES);
      (result.plugins ??= []).push(breakIf({ exclude: foreignFiles(context.config.transpilePackages) }));
      return result;
    },
  };
}

/**
 * A `webpack` function turns Next's build worker off, and Next then refuses the options that need it.
 * Other projects do without it, since a wrapper around ours may add a function that cannot run in a worker.
 */
function keptBuildWorker({ experimental, webpack }: Config): Config {
  const needsWorker = experimental?.parallelServerCompiles || experimental?.parallelServerBuildTraces;
  if (!needsWorker || webpack) return {};
  return { experimental: { ...experimental, webpackBuildWorker: experimental.webpackBuildWorker ?? true } };
}

/** What Turbopack calls foreign: node_modules, except for the packages that Next is told to compile. */
function foreignFiles(transpiled: string[] = []): RegExp {
  const ownFolders = transpiled.map((name) => `|${name.replace(/[^\w@/-]/g, "\\$&")}/`).join("");
  return new RegExp(`/node_modules/(?!.*/node_modules/${ownFolders})`);
}
