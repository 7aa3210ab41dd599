// Each import asks for its tsconfig.json, so the answers are kept for the whole run.
import { dirname } from "node:path";
import { nearestTsconfig, readTsconfig, tsconfigOwning, type Tsconfig } from "../../hosts/tsconfig.ts";
import { isDependency } from "./files.ts";

function remembering<T>(make: (key: string) => T): (key: string) => T {
  const known = new Map<string, T>();
  return (key) => {
    if (!known.has(key)) known.set(key, make(key));
    return known.get(key) as T;
  };
}

const read = remembering(readTsconfig);

export const tsconfigNear = remembering((folder): Tsconfig | undefined => {
  const path = nearestTsconfig(folder);
  return path === undefined ? undefined : read(path);
});

export const tsconfigOf = remembering((file): Tsconfig | undefined => {
  const nearest = isDependency(file) ? undefined : tsconfigNear(dirname(file));
  return nearest && tsconfigOwning(file, nearest, read);
});
