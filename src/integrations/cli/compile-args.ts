// Reads the command line of `break-if compile`, and rejects flags that do not go together.
import { parseArgs } from "node:util";
import { absolutePathOf, realPathOf } from "../shared/paths.ts";
import { splitOffExclusions } from "./exclusions.ts";
import { interpretationsOf } from "./interpretations.ts";
import { UsageError } from "./usage.ts";

const COMPILE_FLAGS = {
  "out-dir": { type: "string" },
  "source-maps": { type: "boolean" },
  exclude: { type: "string", multiple: true },
  write: { type: "boolean" },
  filename: { type: "string" },
} as const;

export interface CompileArgs {
  /** The files, folders and globs to compile. */
  patterns: string[];
  /** The arguments such as `!dist`, without their `!`. */
  negatedPatterns: string[];
  /** The values of `--exclude`. */
  excludeFlags: string[];
  readsStdin: boolean;
  /** The value of `--filename`. */
  stdinFilename: string | undefined;
  /** The real path of `--out-dir`. */
  outDir: string | undefined;
  withMaps: boolean;
  /** Whether `--write` is given. */
  ejects: boolean;
}

/** @throws {UsageError} if the arguments are incomplete or contradict each other. */
export function parseCompileArgs(args: string[]): CompileArgs {
  const { values: flags, positionals } = parseArgs({ args, options: COMPILE_FLAGS, allowPositionals: true });

  const { patterns, exclusions } = splitOffExclusions(positionals);
  const readsStdin = positionals.includes("-");
  const outDir = resolveOutDir(flags["out-dir"]);
  const withMaps = flags["source-maps"] ?? false;
  const ejects = flags.write ?? false;
  const excludeFlags = flags.exclude ?? [];

  if (positionals.includes("!")) throw new UsageError("! needs a glob or a name directly after it.");
  if (excludeFlags.includes("")) throw new UsageError("--exclude needs a glob or a name, and got an empty one.");
  if (patterns.length === 0) {
    throw new UsageError("compile needs a file, a folder, a glob, or - for standard input.");
  }
  if (ejects && (outDir || withMaps)) throw new UsageError("--write goes with neither --out-dir nor --source-maps.");
  if (readsStdin && (ejects || outDir)) throw new UsageError("Standard input can only be printed.");
  if (flags.filename && !readsStdin) throw new UsageError("--filename names standard input, so it needs -.");

  return {
    patterns: patterns.filter((argument) => argument !== "-"),
    negatedPatterns: exclusions,
    excludeFlags,
    readsStdin,
    stdinFilename: flags.filename,
    outDir,
    withMaps,
    ejects,
  };
}

function resolveOutDir(argument: string | undefined): string | undefined {
  if (argument === undefined) return undefined;
  if (argument === "") throw new UsageError("--out-dir needs a folder, and got an empty name.");
  const likeliestPath = interpretationsOf(argument)[0]!;
  return realPathOf(absolutePathOf(likeliestPath));
}
