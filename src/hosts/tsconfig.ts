// Finds and reads the tsconfig.json that applies to a file.
import { dirname, join, resolve } from "node:path";
import type * as GetTsconfig from "get-tsconfig";
import type TypeScript from "typescript";
import { entriesIn, foldersUpFrom, statOf } from "./files.ts";
import { requireLazily } from "./packages.ts";

export type TsconfigOptions = GetTsconfig.TsConfigJson.CompilerOptions;

/** The parts of a config that decide whether it applies to a file. */
interface TsconfigReach {
  /** Whether the config's `files`, `include` and `exclude` select the file. */
  includes: (file: string) => boolean;
  /** The paths of the configs in its `references`. */
  references: string[];
}

export interface Tsconfig extends TsconfigReach {
  path: string;
  options: TsconfigOptions;
  /** The files and folders below which all that the config includes lies. */
  includedRoots: string[];
  /** Returns the paths that the options `paths` and `baseUrl` give for a bare specifier, such as "@app/user". */
  aliasesOf: (specifier: string) => string[];
}

/**
 * Resolves a path as `tsc -p` does: it is a config file, or a folder with a tsconfig.json. Else returns `undefined`.
 */
export function tsconfigAt(path: string): string | undefined {
  return [path, join(path, "tsconfig.json")].find((candidate) => statOf(candidate)?.isFile());
}

function nearestConfigNamed(name: string, folder: string): string | undefined {
  const candidates = foldersUpFrom(folder).map((ancestor) => join(ancestor, name));
  return candidates.find(statOf);
}

/** Returns the path of the tsconfig.json in `folder`, or in its nearest ancestor that has one. */
export const nearestTsconfig = (folder: string): string | undefined => nearestConfigNamed("tsconfig.json", folder);

export const nearestJsconfig = (folder: string): string | undefined => nearestConfigNamed("jsconfig.json", folder);

/**
 * Returns each `tsconfig*.json` in the nearest folder that has any, such as tsconfig.build.json. This is for a caller
 * that cannot see which config a tool was given.
 */
export function candidateTsconfigs(folder: string): string[] {
  for (const ancestor of foldersUpFrom(folder)) {
    const configs = entriesIn(ancestor).filter(({ name }) => /^tsconfig.*\.json$/.test(name));
    if (configs.length > 0) return configs.map(({ name }) => join(ancestor, name));
  }
  return [];
}

/**
 * Returns the config that applies to `file`. That is `nearest`, unless it does not include the file and one of its
 * references does. `read` loads a referenced config.
 */
export function tsconfigOwning<T extends TsconfigReach>(
  file: string,
  nearest: T,
  read: (path: string) => T | undefined,
): T {
  if (nearest.references.length === 0 || nearest.includes(file)) return nearest;
  return nearest.references.map(read).find((reference) => reference?.includes(file)) ?? nearest;
}

/** Reads a config without needing TypeScript. If the file is broken, throws an error that starts with its path. */
export function readTsconfig(path: string): Tsconfig {
  const { parseTsconfig, createFilesMatcher, createPathsMatcher } = requireLazily("get-tsconfig") as typeof GetTsconfig;
  try {
    const config = parseTsconfig(path);
    const matches = createFilesMatcher({ path, config });
    const referencedPaths = (config.references ?? []).map((reference) => resolve(dirname(path), reference.path));
    const { files = [], include = config.files ? [] : ["."] } = config;
    const withoutWildcards = include.map((pattern) => pattern.replace(/[^/]*[*?].*/, ""));
    return {
      path,
      includedRoots: [...files, ...withoutWildcards].map((root) => resolve(dirname(path), root)),
      options: config.compilerOptions ?? {},
      includes: (file) => matches(file) !== undefined,
      aliasesOf: createPathsMatcher({ path, config }) ?? (() => []),
      references: referencedPaths.map(tsconfigAt).filter((reference) => reference !== undefined),
    };
  } catch (error) {
    throw new Error(`${path}: ${(error as Error).message}`, { cause: error });
  }
}

/** Returns `undefined` if the file is broken. This is for a caller whose tool will report that. */
export function tryReadTsconfig(path: string): Tsconfig | undefined {
  try {
    return readTsconfig(path);
  } catch {
    return undefined;
  }
}

/**
 * Reads a config with TypeScript 5 or 6 itself, in the form that `ts.createProgram` needs. Returns `undefined` if the
 * file cannot be read.
 */
export function parseTsconfigWith(
  ts: typeof TypeScript,
  path: string,
): (TypeScript.ParsedCommandLine & Pick<TsconfigReach, "references">) | undefined {
  const parsed = ts.getParsedCommandLineOfConfigFile(path, {}, { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} });
  if (!parsed) return undefined;
  const references = parsed.projectReferences?.map((reference) => ts.resolveProjectReferencePath(reference)) ?? [];
  return { ...parsed, references };
}
