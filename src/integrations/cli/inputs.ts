// Expands the files, folders and globs of a command line to a list of files.
import { readdirSync, statSync, type Dirent } from "node:fs";
import { dirname, resolve } from "node:path";
import picomatch from "picomatch";
import { globSync } from "tinyglobby";
import { statOf } from "../../hosts/files.ts";
import { SCRIPT_FILE } from "../../text/index.ts";
import { createExclusionMatcher } from "./exclusions.ts";
import { absolutePathOf, isWithin, realPathOf, withoutCaseVariants } from "../shared/paths.ts";
import { interpretationsOf } from "./interpretations.ts";
import { InputError } from "./usage.ts";

export interface Inputs {
  /** The absolute paths of the files to work on. */
  paths: string[];
  /** The deepest folder that contains every file that the arguments could match. */
  base: string;
  /** The files that an argument matches, but that are excluded. */
  excluded: string[];
  /** The files that an argument matches, but that are skipped as earlier output because they are in `--out-dir`. */
  inOutDir: string[];
  problems: InputError[];
}

/** The files that one argument matches, and the folder in which the search for them started. */
interface ExpandedArgument {
  base: string;
  paths: string[];
}

/** Throws if a folder on the way cannot be read. */
export function globScripts(folder: string, glob: string): string[] {
  const ignore = glob.includes("node_modules") ? ["**/.git/**"] : ["**/.git/**", "**/node_modules/**"];
  // tinyglobby would skip a folder that it cannot read, and so hide the files in it.
  let failure: Error | undefined;
  function readFolder(path: string, options: { withFileTypes: true }): Dirent[] {
    try {
      return readdirSync(path, options);
    } catch (error) {
      if (statOf(path)?.isDirectory()) failure ??= error as Error;
      return [];
    }
  }
  const fs = { readdirSync: readFolder as typeof readdirSync };
  const paths = globSync(glob, { cwd: folder, absolute: true, dot: true, ignore, followSymbolicLinks: false, fs });
  if (failure) throw failure;
  return paths
    .filter((path) => SCRIPT_FILE.test(path))
    .map((path) => resolve(path))
    .sort();
}

interface InputOptions {
  /**
   * A real path. Files in it are skipped as the output of an earlier run, unless the argument itself points into that
   * folder.
   */
  outDir?: string;
  /** Returns the files that a folder stands for. By default, those are all its scripts. */
  scriptsIn?: ScriptLister;
}

type ScriptLister = (folder: string) => string[];

const allScriptsIn: ScriptLister = (folder) => globScripts(folder, "**/*");

function expandPattern(argument: string, scriptsIn: ScriptLister): ExpandedArgument {
  // A name that exists is taken literally, even `pages/[id].ts`.
  const stats = statSync(argument, { throwIfNoEntry: false });
  const path = absolutePathOf(argument);
  if (stats?.isDirectory()) return { base: path, paths: scriptsIn(path) };
  if (stats) return { base: dirname(path), paths: [path] };

  const { glob, isGlob } = picomatch.scan(argument);
  if (!isGlob) throw new InputError(`${argument}: no such file or folder.`);
  const base = absolutePathOf(picomatch.scan(argument, { unescape: true }).base);
  return { base, paths: globScripts(base, glob) };
}

/** Tries each interpretation of the argument in turn, until one matches a file. */
function expandArgument(argument: string, scriptsIn: ScriptLister): ExpandedArgument {
  const candidates = interpretationsOf(argument).filter((pattern) => statOf(pattern) || picomatch.scan(pattern).isGlob);
  let expanded = expandPattern(candidates[0] ?? argument, scriptsIn);
  for (const pattern of candidates.slice(1)) {
    if (expanded.paths.length > 0) break;
    expanded = expandPattern(pattern, scriptsIn);
  }
  return expanded;
}

/** Returns the deepest folder that contains both folders, or the root of `first` if they are on different drives. */
function commonFolderOf(first: string, second: string): string {
  let folder = first;
  while (!isWithin(folder, second) && dirname(folder) !== folder) folder = dirname(folder);
  return folder;
}

/**
 * Returns the files that `args` match. An argument that fails adds to `problems`, and the remaining ones are still
 * expanded.
 */
export function findInputs(
  args: string[],
  exclusions: string[],
  { outDir, scriptsIn = allScriptsIn }: InputOptions = {},
): Inputs {
  const paths = new Set<string>();
  const isExcluded = createExclusionMatcher(exclusions);
  const excluded: string[] = [];
  const inOutDir: string[] = [];
  const problems: InputError[] = [];
  let base: string | undefined;

  for (const argument of args) {
    try {
      const expanded = expandArgument(argument, scriptsIn);
      const skipsOutDir = outDir !== undefined && !isWithin(outDir, realPathOf(expanded.base));
      let matchesSource = false;
      for (const path of expanded.paths) {
        if (skipsOutDir && isWithin(outDir, realPathOf(path))) {
          inOutDir.push(path);
          continue;
        }
        matchesSource = true;
        if (isExcluded(path)) excluded.push(path);
        else paths.add(path);
      }
      if (!matchesSource) throw new InputError(`${argument}: no JavaScript or TypeScript file found.`);
      base = commonFolderOf(base ?? expanded.base, expanded.base);
    } catch (error) {
      problems.push(error instanceof InputError ? error : new InputError(`${argument}: ${(error as Error).message}`));
    }
  }
  if (paths.size === 0 && excluded.length > 0) problems.push(new InputError("Every file is excluded."));
  return {
    paths: withoutCaseVariants([...paths]),
    base: base ?? resolve(),
    excluded,
    inOutDir: inOutDir.filter((path) => !isExcluded(path)),
    problems,
  };
}
