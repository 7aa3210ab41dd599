// Fails a webpack build of Next.js in which a route file would silently lose settings such as
// `export const runtime = "edge"`.
import fs from "node:fs";
import { basename, relative } from "node:path";
import type { Compiler, NormalModule } from "webpack";
import { requireLazily } from "../../hosts/packages.ts";
import { isLocatedError, lower, SCRIPT_FILE } from "../../text/index.ts";
import { findRouteFolders, isRouteFile } from "./routes.ts";

/** Next reads these exports from a file's text. It gets other settings, such as `revalidate`, from the built module. */
const STATIC_ROUTE_SETTINGS = [
  "runtime",
  "maxDuration",
  "preferredRegion",
  "config",
  "generateSitemaps",
  "generateImageMetadata",
];

/** Next does not announce itself to a webpack plugin. Either of two private traces will do, in case Next drops one. */
export function isRunByNext({ resolve }: { resolve?: { alias?: object | false } }): boolean {
  return "private-next-root-dir" in (resolve?.alias || {}) || process.env.NEXT_RUNTIME !== undefined;
}

/**
 * Next parses each route file from disk for its settings, and assumes that a file that it cannot parse has none.
 * This check is not in the loader, because webpack skips the loader for a cached module.
 */
export function guardNextRoutes(compiler: Compiler): void {
  if (!isRunByNext(compiler.options)) return;
  compiler.hooks.thisCompilation.tap("break-if", (compilation) => {
    compilation.hooks.finishModules.tap("break-if", (modules) => {
      for (const path of findRouteFiles([...modules] as Partial<NormalModule>[], compiler.context)) {
        const lostSettings = findLostSettings(path);
        if (lostSettings.length === 0) continue;
        compilation.errors.push(new compiler.webpack.WebpackError(lostSettingsMessage(compiler, path, lostSettings)));
      }
    });
  });
}

function findRouteFiles(modules: Partial<NormalModule>[], root: string): string[] {
  const folders = findRouteFolders(root);
  const pageExtensions = pageExtensionsOf(modules);
  const pathsWithoutQuery = new Set(modules.map(({ resource }) => resource?.replace(/\?.*/s, "")));
  const routeFiles: string[] = [];
  for (const path of pathsWithoutQuery) {
    if (!path || !SCRIPT_FILE.test(path)) continue;
    // If the project's page extensions are unknown, assume that this file's extension is one of them.
    if (isRouteFile(path, pageExtensions ?? [fullExtensionOf(path)], folders)) routeFiles.push(path);
  }
  return routeFiles;
}

function lostSettingsMessage(compiler: Compiler, path: string, settings: string[]): string {
  const file = relative(compiler.context, path);
  const names = settings.map((name) => `\`${name}\``).join(" and ");
  const command = compiler.options.mode === "development" ? "dev" : "build";
  return (
    `${file}: Next reads route settings from disk and cannot parse the break-if syntax, so it would lose ${names}. ` +
    `Run it as \`break-if exec next ${command}\`, with the same flags, or move the syntax to another file.`
  );
}

/** Finds `pageExtensions` in the options of Next's SWC loader. Returns `undefined` for a project that uses Babel. */
function pageExtensionsOf(modules: Partial<NormalModule>[]): string[] | undefined {
  for (const { loaders = [] } of modules) {
    for (const { options } of loaders) {
      const { nextConfig } = (options ?? {}) as { nextConfig?: { pageExtensions?: string[] } };
      if (nextConfig?.pageExtensions) return nextConfig.pageExtensions;
    }
  }
  return undefined;
}

/** Returns `page.ts` for `proxy.page.ts`, since a page extension may have several parts. */
function fullExtensionOf(path: string): string {
  return basename(path).replace(/^.[^.]*\./, "");
}

/** Returns the settings that a route file exports, if Next would see our syntax in it. Otherwise it returns `[]`. */
function findLostSettings(path: string): string[] {
  let code: string | undefined;
  try {
    // Next makes the same `fs.readFileSync` call. Under `break-if exec` that returns lowered text, so `lower` finds no
    // form and nothing is lost.
    code = fs.existsSync(path) ? lower(fs.readFileSync(path, "utf8"), path, "run")?.code : undefined;
  } catch (error) {
    // The loader reports syntax errors.
    if (!isLocatedError(error)) throw error;
  }
  if (code === undefined) return [];
  const mentioned = STATIC_ROUTE_SETTINGS.filter((name) => code.includes(name));
  if (mentioned.length === 0) return [];
  const exported = tryListExports(code, path);
  // If the exports are unknown, each setting that the text mentions counts as lost.
  return exported ? mentioned.filter((name) => exported.includes(name)) : mentioned;
}

/** Returns `undefined` if esbuild cannot parse the code. */
function tryListExports(contents: string, path: string): string[] | undefined {
  const { buildSync } = requireLazily("esbuild") as typeof import("esbuild");
  const loader = /\.[cm]?ts$/.test(path) ? "ts" : "tsx";
  try {
    const { metafile } = buildSync({
      stdin: { contents, loader },
      format: "esm",
      metafile: true,
      write: false,
      logLevel: "silent",
    });
    return Object.values(metafile.outputs).flatMap((output) => output.exports);
  } catch {
    return undefined;
  }
}
