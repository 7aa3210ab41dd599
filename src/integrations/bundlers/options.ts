import { isInNodeModules } from "../../hosts/files.ts";
import { requireLazily } from "../../hosts/packages.ts";

/** A glob, relative to the working directory, or a regular expression for the absolute path. */
export type Pattern = string | RegExp;

export interface Options {
  /** Only these JavaScript and TypeScript files are compiled. Default: all. */
  include?: Pattern | Pattern[];
  /** These are left alone. Default, unless `include` is given: `node_modules`. */
  exclude?: Pattern | Pattern[];
}

/** Validates the options, and returns a test for whether they select a path. */
export function filterOf(options: Options | undefined): (path: string) => boolean {
  const { include, exclude, ...unknown } = options ?? {};
  const [unknownOption] = Object.keys(unknown);
  if (unknownOption !== undefined) {
    throw new Error(`babel-plugin-break-if: unknown option "${unknownOption}". The options are include and exclude.`);
  }
  if (!include && exclude === undefined) return (path) => !isInNodeModules(path);
  // To createFilter, an empty list would include everything.
  if ([include].flat().length === 0) return () => false;
  // This library is loaded on demand, since loading it adds a few percent to a short build.
  const { createFilter } = requireLazily("unplugin-utils") as typeof import("unplugin-utils");
  return createFilter(include, exclude);
}
