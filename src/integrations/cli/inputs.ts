import { statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import picomatch from "picomatch";
import { globSync } from "tinyglobby";
import { statOf } from "../../hosts/files.ts";
import { SCRIPT_FILE } from "../../text/index.ts";
import { exclusionOf } from "./exclusions.ts";
import { absolutePathOf, isWithin, realPathOf } from "../shared/paths.ts";
import { readingsOf } from "./interpretations.ts";
import { InputError } from "./usage.ts";

export interface Inputs {
  /** Absolute. */
  paths: string[];
  /** The deepest folder that holds all that the arguments could name. */
  base: string;
  /** Named, but taken out by an exclusion. */
  excluded: string[];
  /** Named, but taken for what an earlier run wrote. */
  inOutDir: string[];
  problems: InputError[];
}

function scriptsIn(folder: string, glob: string): string[] {
  const ignore = ["**/.git/**", ...(glob.includes("node_modules") ? [] : ["**/node_modules/**"])];
  return globSync(glob, { cwd: folder, absolute: true, dot: true, ignore, followSymbolicLinks: false })
    .filter((path) => SCRIPT_FILE.test(path))
    .map((path) => resolve(path))
    .sort();
}

function expand(argument: string): { base: string; paths: string[] } {
  // A name that exists is no glob, even `pages/[id].ts`.
  const stats = statSync(argument, { throwIfNoEntry: false });
  const path = absolutePathOf(argument);
  if (stats?.isDirectory()) return { base: path, paths: scriptsIn(path, "**/*") };
  if (stats) return { base: dirname(path), paths: [path] };

  const { glob, isGlob } = picomatch.scan(argument);
  if (!isGlob) throw new InputError(`${argument}: no such file or folder.`);
  const base = absolutePathOf(picomatch.scan(argument, { unescape: true }).base);
  return { base, paths: scriptsIn(base, glob) };
}

function expandFirstReading(argument: string): ReturnType<typeof expand> {
  const possible = readingsOf(argument).filter((reading) => statOf(reading) || picomatch.scan(reading).isGlob);
  let found = expand(possible[0] ?? argument);
  for (const reading of possible.slice(1)) if (found.paths.length === 0) found = expand(reading);
  return found;
}

/** Leaves out what an earlier run wrote to `outDir`, which is a real path. */
export function findInputs(args: string[], exclusions: string[], outDir: string | undefined): Inputs {
  const paths = new Set<string>();
  const isExcluded = exclusionOf(exclusions);
  const excluded: string[] = [];
  const inOutDir: string[] = [];
  const problems: InputError[] = [];
  let base: string | undefined;

  for (const argument of args) {
    try {
      const found = expandFirstReading(argument);
      const skipsOutDir = outDir !== undefined && !isWithin(outDir, realPathOf(found.base));
      let isEmpty = true;
      for (const path of found.paths) {
        const isOutput = skipsOutDir && isWithin(outDir, realPathOf(path));
        isEmpty &&= isOutput;
        if (isOutput) inOutDir.push(path);
        else if (isExcluded(path)) excluded.push(path);
        else paths.add(path);
      }
      if (isEmpty) throw new InputError(`${argument}: no JavaScript or TypeScript file found.`);
      base ??= found.base;
      while (!isWithin(base, found.base) && dirname(base) !== base) base = dirname(base);
    } catch (error) {
      problems.push(error instanceof InputError ? error : new InputError(`${argument}: ${(error as Error).message}`));
    }
  }
  if (paths.size === 0 && excluded.length > 0) problems.push(new InputError("Every file is excluded."));
  return {
    paths: [...paths],
    base: base ?? resolve(),
    excluded,
    inOutDir: inOutDir.filter((path) => !isExcluded(path)),
    problems,
  };
}
