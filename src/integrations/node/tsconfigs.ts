// Each import needs the tsconfig.json of its file, so these look-ups are cached for the life of the process.
import { dirname } from "node:path";
import { memoize } from "../../collections.ts";
import { nearestTsconfig, readTsconfig, tsconfigOwning, type Tsconfig } from "../../hosts/tsconfig.ts";
import { isDependency } from "./files.ts";

const readTsconfigCached = memoize(readTsconfig);

/** Returns the nearest tsconfig.json in or above a folder. */
export const tsconfigNear = memoize((folder: string): Tsconfig | undefined => {
  const path = nearestTsconfig(folder);
  return path === undefined ? undefined : readTsconfigCached(path);
});

/** Returns a file's config: the nearest tsconfig.json, or a project that it references. A dependency has none. */
export const tsconfigOf = memoize((file: string): Tsconfig | undefined => {
  if (isDependency(file)) return undefined;
  const nearest = tsconfigNear(dirname(file));
  return nearest ? tsconfigOwning(file, nearest, readTsconfigCached) : undefined;
});
