// Lists the files below a folder, for a tool that cannot list them itself.
import { join } from "node:path";
import { entriesIn, statOf } from "../../../hosts/files.ts";
import { realPathOf } from "../../shared/paths.ts";

interface WalkOptions {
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
