import { existsSync } from "node:fs";

/** Escapes the brackets in those leading folders of a glob that exist on disk, such as `app/(shop)` in Next.js. */
function escapeExistingFolders(glob: string): string {
  const parts = glob.split("/");
  const isFolder = (index: number): boolean => existsSync(`${parts.slice(0, index + 1).join("/")}/`);
  return parts.map((part, index) => (isFolder(index) ? part.replace(/[()[\]{}]/g, "\\$&") : part)).join("/");
}

/**
 * What a path or glob may mean, the likelier first. A backslash is Windows's separator, on every platform since a team
 * shares its scripts, or else it escapes a character of the glob.
 */
export function interpretationsOf(argument: string): string[] {
  if (existsSync(argument)) return [argument];
  const slashed = argument.replaceAll("\\", "/");
  return [...new Set([slashed, escapeExistingFolders(slashed), argument])];
}
