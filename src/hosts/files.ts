import { statSync, type Stats } from "node:fs";
import { dirname } from "node:path";

export const isInNodeModules = (path: string): boolean => /[\\/]node_modules[\\/]/.test(path);

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** The folder, and each one around it up to the root. */
export function foldersUpFrom(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...foldersUpFrom(dirname(folder))];
}
