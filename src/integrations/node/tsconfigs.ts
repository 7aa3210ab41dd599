// Each import needs the tsconfig.json of its file, so these look-ups are cached for the life of the process.
import { dirname } from "node:path";
import { nearestTsconfig, readTsconfig, tsconfigOwning, type Tsconfig } from "../../hosts/tsconfig.ts";
import { isDependency } from "./files.ts";

function memoizeByPath<Result>(compute: (path: string) => Result): (path: string) => Result {
  const results = new Map<string, Result>();
  return (path) => {
    if (!results.has(path)) results.set(path, compute(path));
    return results.get(path) as Result;
  };
}

const readTsconfigCached = memoizeByPath(readTsconfig);

/** Returns the nearest tsconfig.json in or above a folder. */
export const tsconfigNear = memoizeByPath((folder): Tsconfig | undefined => {
  const path = nearestTsconfig(folder);
  return path === undefined ? undefined : readTsconfigCached(path);
});

/** Returns a file's config: the nearest tsconfig.json, or a project that it references. A dependency has none. */
export const tsconfigOf = memoizeByPath((file): Tsconfig | undefined => {
  if (isDependency(file)) return undefined;
  const nearest = tsconfigNear(dirname(file));
  return nearest ? tsconfigOwning(file, nearest, readTsconfigCached) : undefined;
});
