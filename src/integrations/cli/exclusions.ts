// Matches files against the exclusions of a command line: `--exclude dist` and `!dist`.
import { existsSync } from "node:fs";
import { relative, resolve } from "node:path";
import picomatch from "picomatch";
import { absolutePathOf, isWithin, realPathOf, withSlashes } from "../shared/paths.ts";
import { interpretationsOf } from "./interpretations.ts";
import { UsageError } from "./usage.ts";

/** Whether an argument is an exclusion. `!(a|b).js` is not, as it is an extglob, and nor is a file named `!a.js`. */
function isNegated(argument: string): boolean {
  return argument.startsWith("!") && !argument.startsWith("!(") && !existsSync(argument);
}

/** Separates the paths of a command line from its exclusions, which lose their `!`. */
export function splitOffExclusions(positionals: string[]): { patterns: string[]; exclusions: string[] } {
  const patterns = positionals.filter((argument) => !isNegated(argument));
  const exclusions = positionals.filter(isNegated).map((argument) => argument.slice(1));
  return { patterns, exclusions };
}

function createPatternMatcher(pattern: string): (path: string) => boolean {
  const { base, glob, isGlob } = picomatch.scan(pattern, { nonegate: true, unescape: true });
  // A name that exists is taken literally, even `pages/[id].ts`.
  const isLiteral = !isGlob || existsSync(pattern);
  const root = absolutePathOf(isLiteral ? pattern : base);
  const roots = [root, realPathOf(root)];
  if (isLiteral) return (path) => roots.some((folder) => isWithin(folder, path));

  // If the glob matches a folder, all files in that folder are excluded.
  const withoutFinalSlash = glob.replace(/\/+$/, "");
  const matchesGlob = picomatch([glob, `${withoutFinalSlash}/**/*`], { dot: true, nonegate: true });
  if (pattern.startsWith("**")) {
    // `**/*.test.js` also covers inputs outside the working directory, so a leading `../` is dropped.
    return (path) => {
      const relativePath = withSlashes(relative(resolve(), path));
      return matchesGlob(relativePath.replace(/^(\.\.\/)+/, ""));
    };
  }
  return (path) => roots.some((folder) => isWithin(folder, path) && matchesGlob(withSlashes(relative(folder, path))));
}

/** Returns a test for whether any of the patterns covers a file, by the given path or by the file's real path. */
export function createExclusionMatcher(patterns: string[]): (path: string) => boolean {
  const matchers = patterns.flatMap(interpretationsOf).map(createPatternMatcher);
  return (path) => matchers.some((matches) => matches(path) || matches(realPathOf(path)));
}

/** In a command that rewrites files, a typo in an exclusion would change the files that the user wanted to keep. */
export function refuseUnusedExcludes(patterns: string[], excludedPaths: string[]): void {
  for (const pattern of patterns) {
    const matchesPattern = createExclusionMatcher([pattern]);
    if (excludedPaths.some(matchesPattern)) continue;
    throw new UsageError(`--exclude ${pattern} matches none of the files. Write its path from the working directory.`);
  }
}
