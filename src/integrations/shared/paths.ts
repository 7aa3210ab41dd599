import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";

export const PRETTIER_CONFIG_NAME = /^(\.prettierrc(\.(json5?|ya?ml|toml|[cm]?[jt]s))?|prettier\.config\.[cm]?[jt]s)$/;

/** Whether `path` is `folder` itself or lies below it. Symbolic links are not resolved. */
export function isWithin(folder: string, path: string): boolean {
  const relativePath = relative(folder, path);
  return relativePath.split(sep)[0] !== ".." && !isAbsolute(relativePath);
}

/** Returns a path for messages: relative if it is in the working directory, and otherwise unchanged. */
export function displayName(path: string): string {
  return isWithin(resolve(), path) ? relative(resolve(), path) : path;
}

export function withSlashes(path: string): string {
  return path.replaceAll(sep, "/");
}

/** Resolves the symbolic links in as much of the path as exists. */
export function realPathOf(path: string): string {
  if (existsSync(path)) return realpathSync.native(path);
  return dirname(path) === path ? path : withRealFolder(path);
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
