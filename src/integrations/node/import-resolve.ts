// Lets `import` name a file as TypeScript does: by an alias from tsconfig.json, as `./a` or `./a.js` for `a.ts`, or by
// its folder.
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { MaybePromise } from "../shared/maybe-promise.ts";
import { filePathOfUrl, needsCompiler } from "./files.ts";
import { isModuleNotFound, isPathSpecifier, locateAfterNode, locateBeforeNode, missingPathOf } from "./locate.ts";

/** A cache of one entry is enough, since the imports of a file are resolved in a row. */
let lastImporter: { url: string; path: string } | undefined;

/**
 * Returns the path of the importing file. If `parentUrl` names no file, the result is a made-up file `_` in the folder
 * that the import starts from: the folder that the URL names, or else the working directory.
 */
export function importerPathOf(parentUrl: string | undefined): string {
  if (lastImporter && lastImporter.url === parentUrl) return lastImporter.path;
  const path = parentUrl ? filePathOfUrl(parentUrl) : undefined;
  if (!parentUrl || !path) return join(process.cwd(), "_");
  const isFolder = /[\\/]$/.test(path);
  lastImporter = { url: parentUrl, path: isFolder ? `${path}_` : path };
  return lastImporter.path;
}

/**
 * Chooses what `next`, the next resolve hook, is asked for: the file that TypeScript means, or else the specifier, and
 * if that is not found, a fallback. With `followsRunner`, a TypeScript runner was registered before us, so the
 * specifier always goes first.
 */
export function resolveImport<Result>(
  specifier: string,
  importer: string,
  followsRunner: boolean,
  next: (specifier: string) => MaybePromise<Result>,
): MaybePromise<Result> {
  if (needsCompiler(importer) && !followsRunner) {
    const preferredUrl = locateOtherUrl(specifier, importer, (name) => locateBeforeNode(name, importer));
    if (preferredUrl) return next(preferredUrl);
  }

  function resolveFallback(error: unknown): MaybePromise<Result> {
    if (!isModuleNotFound(error)) throw error;
    const missingUrl = (error as { url?: string }).url ?? "";
    const missingPath = filePathOfUrl(missingUrl) ?? missingPathOf(error as Error);
    const fallbackUrl = locateOtherUrl(specifier, importer, (name) => locateAfterNode(name, importer, missingPath));
    if (!fallbackUrl) throw error;
    return next(fallbackUrl);
  }

  try {
    const result = next(specifier);
    return result instanceof Promise ? result.catch(resolveFallback) : result;
  } catch (error) {
    return resolveFallback(error);
  }
}

/**
 * Returns the URL of the file that `locate` finds for a specifier, with the specifier's query and hash. Returns
 * `undefined` if it finds no file, or just the one that the specifier names anyway.
 */
function locateOtherUrl(
  specifier: string,
  importer: string,
  locate: (pathOrBareName: string) => string | undefined,
): string | undefined {
  const isUrl = isPathSpecifier(specifier) || specifier.startsWith("file:");
  const url = isUrl ? new URL(specifier, pathToFileURL(importer)) : undefined;
  const pathOrBareName = url ? fileURLToPath(url) : specifier;
  const file = locate(pathOrBareName);
  if (!file || file === pathOrBareName) return undefined;
  const queryAndHash = url ? url.search + url.hash : "";
  return pathToFileURL(file).href + queryAndHash;
}
