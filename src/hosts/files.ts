// Helpers for the file system. None of them throws.
import { accessSync, constants, readdirSync, readFileSync, statSync, type Dirent, type Stats } from "node:fs";
import { dirname } from "node:path";
import { decode } from "./encoding.ts";

export const isInNodeModules = (path: string): boolean => /[\\/]node_modules[\\/]/.test(path);

/** Returns `undefined` if the path does not exist or cannot be reached. Follows symbolic links. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Returns `undefined` if the file cannot be read. For text, use `tryReadText`, unless a byte-order mark must stay. */
export function tryReadBytes(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

/**
 * Reads a UTF-8 or UTF-16 file, without its byte-order mark. Returns `undefined` if the file cannot be read, or is
 * broken UTF-16. Invalid UTF-8 bytes become U+FFFD, so code that writes the file back must use `decode`.
 */
export function tryReadText(path: string): string | undefined {
  const bytes = tryReadBytes(path);
  if (!bytes) return undefined;
  try {
    const { text, problem } = decode(bytes, path);
    return problem ? new TextDecoder().decode(bytes) : text;
  } catch {
    return undefined;
  }
}

export function isWritable(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** Lists a folder. Returns `[]` if the folder cannot be read. */
export function entriesIn(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** Returns the folder and its ancestors, nearest first: "/a/b", "/a" and "/" for "/a/b". */
export function foldersUpFrom(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...foldersUpFrom(parent)];
}
