import fs from "node:fs";
import { basename, relative } from "node:path";
import type { Compiler, NormalModule } from "webpack";
import { requireLazily } from "../../hosts/packages.ts";
import { isPlacedError, lower, SCRIPT_FILE } from "../../text/index.ts";
import { isRouteFile, routeFoldersOf } from "./routes.ts";

/** What Next takes from a file's text. It gets the other settings, such as `revalidate`, from the built module. */
const SETTINGS = ["runtime", "maxDuration", "preferredRegion", "config", "generateSitemaps", "generateImageMetadata"];

/** Next does not tell a webpack plugin. Either of two traces will do, so that one of them may move. */
export function isRunByNext({ resolve }: { resolve?: { alias?: object | false } }): boolean {
  return "private-next-root-dir" in (resolve?.alias || {}) || process.env.NEXT_RUNTIME !== undefined;
}

/**
 * Next parses route files from disk for their settings, and takes one that it cannot parse to have none.
 * The check is no part of the loader, which webpack skips for a module in its cache.
 */
export function guardNextRoutes(compiler: Compiler): void {
  if (!isRunByNext(compiler.options)) return;
  compiler.hooks.thisCompilation.tap("break-if", (compilation) => {
    compilation.hooks.finishModules.tap("break-if", (modules) => {
      const files = [...modules] as Partial<NormalModule>[];
      const folders = routeFoldersOf(compiler.context);
      const extensions = pageExtensionsOf(files);
      for (const path of new Set(files.map(({ resource }) => resource?.replace(/\?.*/s, "")))) {
        if (!path || !SCRIPT_FILE.test(path) || !isRouteFile(path, extensions ?? [allEndingsOf(path)], folders))
          continue;
        const lost = lostSettingsOf(path);
        if (lost.length === 0) continue;
        const command = compiler.options.mode === "development" ? "dev" : "build";
        const message =
          `${relative(folders.root, path)}: Next reads route settings from disk and cannot parse the break-if syntax, ` +
          `so it would lose ${lost.map((name) => `\`${name}\``).join(" and ")}. ` +
          `Run it as \`break-if exec next ${command}\`, with the same flags, or move the syntax to another file.`;
        compilation.errors.push(new compiler.webpack.WebpackError(message));
      }
    });
  });
}

/** Next's SWC loader has the config among its options. A project on Babel has no such loader. */
function pageExtensionsOf(modules: Partial<NormalModule>[]): string[] | undefined {
  for (const { loaders = [] } of modules) {
    for (const { options } of loaders) {
      const { nextConfig } = (options ?? {}) as { nextConfig?: { pageExtensions?: string[] } };
      if (nextConfig?.pageExtensions) return nextConfig.pageExtensions;
    }
  }
  return undefined;
}

/** A page extension may have several parts: `proxy.page.ts`. */
function allEndingsOf(path: string): string {
  return basename(path).replace(/^.[^.]*\./, "");
}

function lostSettingsOf(path: string): string[] {
  let code: string | undefined;
  try {
    // This is the call that Next makes. Where `break-if exec` is in effect, its result has no syntax of ours.
    code = fs.existsSync(path) ? lower(fs.readFileSync(path, "utf8"), path, "run")?.code : undefined;
  } catch (error) {
    // The loader reports it.
    if (!isPlacedError(error)) throw error;
  }
  if (code === undefined) return [];
  const mentioned = SETTINGS.filter((name) => code.includes(name));
  const exported = mentioned.length > 0 ? exportsOf(code, path) : [];
  return mentioned.filter((name) => exported?.includes(name) ?? true);
}

/** Gives nothing for code that esbuild cannot read. */
function exportsOf(contents: string, path: string): string[] | undefined {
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
