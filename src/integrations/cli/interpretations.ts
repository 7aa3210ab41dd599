import { existsSync } from "node:fs";

/** Escapes the brackets in those leading folders of a glob that exist on disk, such as `app/(shop)` in Next.js. */
function escapeExistingFolders(glob: string): string {
  const parts = glob.split("/");
  const isFolder = (index: number): boolean => existsSync(`${parts.slice(0, index + 1).join("/")}/`);
  return parts.map((part, index) => (isFolder(index) ? part.replace(/[()[\]{}]/g, "\\$&") : part)).join("/");
}

/**
 * Returns the patterns that a path or glob on the command line may stand for, the likeliest first. A backslash is first
 * read as Windows's separator, on every platform because a team shares its scripts, and last as a glob's escape.
 */
export function interpretationsOf(argument: string): string[] {
  if (existsSync(argument)) return [argument];
  const slashed = argument.replaceAll("\\", "/");
  return [...new Set([slashed, escapeExistingFolders(slashed), argument])];
}
