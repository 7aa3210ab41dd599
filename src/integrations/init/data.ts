// Reads the values of a package.json or another config, whose shape nothing guarantees.
import { join } from "node:path";
import { tryReadText } from "../../hosts/files.ts";

/** Returns `data?.[key1]?.[key2]…`, for data of any shape. */
export function valueAt(data: unknown, ...keys: string[]): unknown {
  return keys.reduce((value, key) => (value as Record<string, unknown> | null | undefined)?.[key], data);
}

/** Returns the strings in an array, `[value]` for a string, and `[]` for anything else. */
export const stringsOf = (value: unknown): string[] => [value].flat().filter((item) => typeof item === "string");

/** Returns the content of the package.json in `folder`, or `undefined` if there is none that can be read. */
export function manifestIn(folder: string): Record<string, unknown> | undefined {
  try {
    return JSON.parse(tryReadText(join(folder, "package.json")) ?? "") as Record<string, unknown>;
  } catch {
    return undefined;
  }
}
