import { statSync } from "node:fs";
import { dirname, isAbsolute, relative, resolve, sep } from "node:path";
import picomatch from "picomatch";
import { globSync } from "tinyglobby";
import { SCRIPT_FILE } from "../../text/dialect.ts";
import { InputError } from "./usage.ts";

export interface Inputs {
  /** Absolute. */
  paths: string[];
  /** The deepest folder that holds all that the arguments could name. */
  base: string;
  problems: InputError[];
}

export function isWithin(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return route.split(sep)[0] !== ".." && !isAbsolute(route);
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
  if (stats?.isDirectory()) return { base: resolve(argument), paths: scriptsIn(argument, "**/*") };
  if (stats) return { base: dirname(resolve(argument)), paths: [resolve(argument)] };

  const { base, glob, isGlob } = picomatch.scan(argument);
  if (!isGlob) throw new InputError(`${argument}: no such file or folder.`);
  return { base: resolve(base), paths: scriptsIn(resolve(base), glob) };
}

/** Leaves out what an earlier run wrote to `outDir`. */
export function findInputs(args: string[], outDir: string | undefined): Inputs {
  const paths = new Set<string>();
  const problems: InputError[] = [];
  let base: string | undefined;

  for (const argument of args) {
    try {
      const found = expand(argument);
      const isOutput = (path: string): boolean => !!outDir && isWithin(outDir, path) && !isWithin(outDir, found.base);
      const inputs = found.paths.filter((path) => !isOutput(path));
      if (inputs.length === 0) throw new InputError(`${argument}: no JavaScript or TypeScript file found.`);
      for (const path of inputs) paths.add(path);
      base ??= found.base;
      while (!isWithin(base, found.base) && dirname(base) !== base) base = dirname(base);
    } catch (error) {
      problems.push(error instanceof InputError ? error : new InputError(`${argument}: ${(error as Error).message}`));
    }
  }
  return { paths: [...paths], base: base ?? resolve(), problems };
}
