import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";

export function isWithin(folder: string, path: string): boolean {
  const relativePath = relative(folder, path);
  return relativePath.split(sep)[0] !== ".." && !isAbsolute(relativePath);
}

export function displayName(path: string): string {
  return isWithin(resolve(), path) ? relative(resolve(), path) : path;
}

export function withSlashes(path: string): string {
  return path.replaceAll(sep, "/");
}

/** Follows the links in as much of the path as exists. */
export function realPathOf(path: string): string {
  if (existsSync(path)) return realpathSync.native(path);
  return dirname(path) === path ? path : withRealFolder(path);
}

/** Follows the links that lead to the path's folder. The entry itself may be a link, and stays one. */
export function withRealFolder(path: string): string {
  return join(realPathOf(dirname(path)), basename(path));
}

/** Like `resolve`, but `link/..` is the parent of the link's target, as it is to the system. */
export function absolutePathOf(path: string): string {
  const parts = withSlashes(path).split("/");
  const lastDotDot = parts.lastIndexOf("..");
  if (lastDotDot === -1) return resolve(path);
  const throughLastDotDot = parts.slice(0, lastDotDot + 1).join("/");
  return resolve(realPathOf(throughLastDotDot), ...parts.slice(lastDotDot + 1));
}
