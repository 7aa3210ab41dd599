// One file has many spellings: through a link or a `subst` drive, and in another case where the disk ignores case. To
// tell whether two paths mean one file, compare their real paths.
import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { groupBy, memoize, uniqueByKey } from "../../collections.ts";

export const PRETTIER_CONFIG_NAME = /^(\.prettierrc(\.(json5?|ya?ml|toml|[cm]?[jt]s))?|prettier\.config\.[cm]?[jt]s)$/;

/** Whether `path` is `folder` itself or lies below it. Symbolic links are not resolved. */
export function isWithin(folder: string, path: string): boolean {
  const relativePath = relative(folder, path);
  return relativePath.split(sep)[0] !== ".." && !isAbsolute(relativePath);
}

/** Returns the path relative to the working directory, or `undefined` if it lies outside that. */
export function pathInWorkingFolder(path: string): string | undefined {
  const folder = isWithin(resolve(), path) ? resolve() : realWorkingFolder();
  return isWithin(folder, path) ? relative(folder, path) : undefined;
}

/** Returns a path for messages: relative if it is in the working directory, and otherwise unchanged. */
export const displayName = (path: string): string => pathInWorkingFolder(path) ?? path;

export function withSlashes(path: string): string {
  return path.replaceAll(sep, "/");
}

/** Returns the disk's own spelling, without links, of as much of the path as exists. */
export function realPathOf(path: string): string {
  // Without `.native`, the case and the drive would stay as they were typed.
  if (existsSync(path)) return realpathSync.native(path);
  return dirname(path) === path ? path : withRealFolder(path);
}

/** Returns the real path of the working directory. On Windows, `process.cwd()` is spelled as the user typed it. */
export const realWorkingFolder = (): string => realPathOf(resolve());

/** Keeps the first path to each file. */
export const uniqueFiles = (paths: string[]): string[] => uniqueByKey(paths, realPathOf);

/** Keeps the first of the paths that differ only in case and mean one file. A link and its target both stay. */
export const withoutCaseVariants = (paths: string[]): string[] =>
  uniqueByKey(paths, (path) => JSON.stringify([realPathOf(path), path.toLowerCase()]));

/**
 * Returns a function that turns a tool's name for a file into the first of `paths` that means the same file. Any other
 * name only becomes absolute.
 */
export function createRespeller(paths: string[]): (name: string) => string {
  const spellingsByRealPath = groupBy(paths, realPathOf);
  return memoize((name) => spellingsByRealPath.get(realPathOf(name))?.[0] ?? resolve(name));
}

/** Resolves the symbolic links in the path's folder. If the last part of the path is a link, it stays one. */
export function withRealFolder(path: string): string {
  return join(realPathOf(dirname(path)), basename(path));
}

/** Works like `resolve`, but `link/..` is the parent of the link's target, as it is for the operating system. */
export function absolutePathOf(path: string): string {
  const parts = withSlashes(path).split("/");
  const lastDotDot = parts.lastIndexOf("..");
  if (lastDotDot === -1) return resolve(path);
  const throughLastDotDot = parts.slice(0, lastDotDot + 1).join("/");
  return resolve(realPathOf(throughLastDotDot), ...parts.slice(lastDotDot + 1));
}
