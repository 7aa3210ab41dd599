import { existsSync } from "node:fs";

/** Escapes the folders at the glob's start that exist, such as `app/(shop)` in Next.js. */
function withLiteralFolders(glob: string): string {
  const parts = glob.split("/");
  const isFolder = (index: number): boolean => existsSync(`${parts.slice(0, index + 1).join("/")}/`);
  return parts.map((part, index) => (isFolder(index) ? part.replace(/[()[\]{}]/g, "\\$&") : part)).join("/");
}

/**
 * What a path or glob may mean, the likelier first. A backslash is Windows's separator, on every platform since a team
 * shares its scripts, or else it escapes a character of the glob.
 */
export function readingsOf(argument: string): string[] {
  if (existsSync(argument)) return [argument];
  const slashed = argument.replaceAll("\\", "/");
  return [...new Set([slashed, withLiteralFolders(slashed), argument])];
}
