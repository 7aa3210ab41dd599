import { dirname, join, resolve } from "node:path";
import type * as GetTsconfig from "get-tsconfig";
import { requireLazily, statOf } from "../shared/lookups.ts";
import { isDependency } from "./files.ts";

export type CompilerOptions = GetTsconfig.TsConfigJson.CompilerOptions;

export interface Project {
  path: string;
  options: CompilerOptions;
  includes: (file: string) => boolean;
  /** The paths that `paths` and `baseUrl` give for a bare specifier. */
  aliasesOf: (specifier: string) => string[];
  references: string[];
}

const byPath = new Map<string, Project>();
const byFolder = new Map<string, Project | undefined>();
const byFile = new Map<string, Project | undefined>();

function remembered<T>(cache: Map<string, T>, key: string, make: (key: string) => T): T {
  if (!cache.has(key)) cache.set(key, make(key));
  return cache.get(key) as T;
}

function readProject(path: string): Project {
  const { parseTsconfig, createFilesMatcher, createPathsMatcher } = requireLazily("get-tsconfig") as typeof GetTsconfig;
  try {
    const config = parseTsconfig(path);
    const matches = createFilesMatcher({ path, config });
    return {
      path,
      options: config.compilerOptions ?? {},
      includes: (file) => matches(file) !== undefined,
      aliasesOf: createPathsMatcher({ path, config }) ?? (() => []),
      references: (config.references ?? [])
        .map((reference) => resolve(dirname(path), reference.path))
        .map((target) => (target.endsWith(".json") ? target : join(target, "tsconfig.json")))
        .filter(statOf),
    };
  } catch (error) {
    throw new Error(`${path}: ${(error as Error).message}`, { cause: error });
  }
}

export function nearestProject(folder: string): Project | undefined {
  return remembered(byFolder, folder, () => {
    const path = join(folder, "tsconfig.json");
    if (statOf(path)) return remembered(byPath, path, readProject);
    return dirname(folder) === folder ? undefined : nearestProject(dirname(folder));
  });
}

/** The nearest tsconfig.json, unless it leaves the file to one of its references. */
export function projectOf(file: string): Project | undefined {
  return remembered(byFile, file, () => {
    const nearest = isDependency(file) ? undefined : nearestProject(dirname(file));
    if (!nearest?.references.length || nearest.includes(file)) return nearest;
    return (
      nearest.references.map((path) => remembered(byPath, path, readProject)).find((it) => it.includes(file)) ?? nearest
    );
  });
}
