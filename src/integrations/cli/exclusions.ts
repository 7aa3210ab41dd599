import { existsSync } from "node:fs";
import { relative, resolve } from "node:path";
import picomatch from "picomatch";
import { absolutePathOf, isWithin, realPathOf, withSlashes } from "../shared/paths.ts";
import { readingsOf } from "./interpretations.ts";

/** `!(a|b).js` is a glob that names files, and a name that exists is no glob. */
export function isNegated(argument: string): boolean {
  return /^!(?!\()/.test(argument) && !existsSync(argument);
}

function matcherOf(pattern: string): (path: string) => boolean {
  const { base, glob, isGlob } = picomatch.scan(pattern, { nonegate: true, unescape: true });
  const isName = !isGlob || existsSync(pattern);
  const written = absolutePathOf(isName ? pattern : base);
  const folders = [written, realPathOf(written)];
  if (isName) return (path) => folders.some((folder) => isWithin(folder, path));

  // A folder that matches takes its files with it.
  const trimmed = glob.replace(/\/+$/, "");
  const matches = picomatch([glob, `${trimmed}/**/*`], { dot: true, nonegate: true });
  // `**/*.test.js` also holds for inputs outside the working directory.
  if (pattern.startsWith("**"))
    return (path) => matches(withSlashes(relative(resolve(), path)).replace(/^(\.\.\/)+/, ""));
  return (path) => folders.some((folder) => isWithin(folder, path) && matches(withSlashes(relative(folder, path))));
}

/** Tells whether one of the patterns covers a file, by the name it was found under or by its real one. */
export function exclusionOf(patterns: string[]): (path: string) => boolean {
  const matchers = patterns.flatMap(readingsOf).map(matcherOf);
  return (path) => matchers.some((matches) => matches(path) || matches(realPathOf(path)));
}
