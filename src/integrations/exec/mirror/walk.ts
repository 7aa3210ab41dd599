// Lists the files below a folder, for a tool that cannot list them itself.
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { entriesIn, statOf } from "../../../hosts/files.ts";
import { realPathOf } from "../../shared/paths.ts";
import type { ToolOutput } from "./tool.ts";

/** With this, oxlint and oxfmt log each path that an ignore file makes them skip. */
export const LOG_IGNORED_PATHS = { OXC_LOG: "ignore::walk=debug" };
const IGNORED_PATH = /^.* ignore::walk: ignoring (.*?): Ignore\(.*\n/gm;

export interface WalkOptions {
  /** The files and folders to leave out. */
  ignored?: Set<string>;
  entersNodeModules?: boolean;
  /** What becomes of a symbolic link below the first path. With "list", it counts as a file. */
  links: "follow" | "list" | "skip";
}

/** Returns `path` itself if it is a file. */
export function filesBelow(path: string, options: WalkOptions, enclosingFolders: string[] = []): string[] {
  const stats = statOf(path);
  if (!stats?.isDirectory()) return stats ? [path] : [];
  const realPath = realPathOf(path);
  if (enclosingFolders.includes(realPath)) return [];

  return entriesIn(path).flatMap((entry) => {
    const child = join(path, entry.name);
    if (entry.name === ".git" || options.ignored?.has(child)) return [];
    if (entry.name === "node_modules" && !options.entersNodeModules) return [];
    if (entry.isSymbolicLink() && options.links === "skip") return [];
    const isEntered = entry.isDirectory() || (entry.isSymbolicLink() && options.links === "follow");
    return isEntered ? filesBelow(child, options, [...enclosingFolders, realPath]) : [child];
  });
}

/**
 * Splits the output of a run with `LOG_IGNORED_PATHS`. The log is a private detail. Without it we would walk and copy
 * more than is needed, but the verdict would be the same.
 */
export function takeIgnoredPaths(output: ToolOutput): { ignored: Set<string>; rest: ToolOutput } {
  const stdout = stripVTControlCharacters(output.stdout);
  const stderr = stripVTControlCharacters(output.stderr);
  const ignored = new Set(Array.from(`${stdout}\n${stderr}`.matchAll(IGNORED_PATH), (match) => join(match[1]!)));
  const rest = { ...output, stdout: stdout.replace(IGNORED_PATH, ""), stderr: stderr.replace(IGNORED_PATH, "") };
  return { ignored, rest };
}
