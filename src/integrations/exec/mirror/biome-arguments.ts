// Builds the command lines of the runs of Biome that only we read.
import { editFlags, flagValues, hasFlag, splitArguments } from "./arguments.ts";

export const WRITING_FLAGS = ["--write", "--fix", "--suppress"];
export const GIT_FLAGS = ["--staged", "--changed"];
export const UNSUPPORTED_FLAGS = ["--watch", "--use-server", "--stdin-file-path", "--reporter-file", "--log-file"];

/** All of Biome's other flags take a value. */
const FLAG_WITHOUT_VALUE =
  /^--(write|fix|suppress|unsafe|staged|changed|watch|use-server|verbose|error-on-warnings|no-errors-on-unmatched|skip-parse-errors|profile-.*)$/;
/** The flags of `check` and `ci` that `format` does not take. */
const FLAG_NOT_FOR_FORMAT =
  /^--(only|skip|threads|enforce-assist|jsx-everywhere|formatter-enabled|(\w+-)?(linter|assist)-enabled|(profile|grit|md)-.*)$/;

/** On GitHub Actions, `biome ci` would print annotations whichever reporter we ask for. */
export const WITHOUT_GITHUB_ACTIONS = { GITHUB_ACTIONS: undefined };

/** Lowered or disguised text is longer than its source. Biome must not skip it for that. */
export const NO_SIZE_LIMIT = `--files-max-size=${2 ** 31 - 1}`;

const takesValue = (flag: string): boolean => !FLAG_WITHOUT_VALUE.test(flag);

/** The first argument is the subcommand, even if a folder has that name. */
export function biomePathsIn(args: string[]): string[] {
  return splitArguments(args.slice(1), takesValue).positionals;
}

/** Returns the user's command, changed so that it writes no file, and prints the default report without colors. */
export function readOnlyBiomeArgs(args: string[], add: string[]): string[] {
  const replacedFlags = add.map((flag) => flag.split("=")[0]!);
  const flagsToRemove = [...WRITING_FLAGS, ...UNSUPPORTED_FLAGS, ...replacedFlags];
  const reportFlags = ["--reporter", "--max-diagnostics", "--colors", "--verbose", "--log-level"];
  return withoutFlags(args, [...flagsToRemove, ...reportFlags, "--unsafe", "--reason"], ["--colors=off", ...add]);
}

/** Returns the user's subcommand and flags, without all that picks the targets. */
export function withoutTargets(args: string[]): string[] {
  const { flags } = splitArguments(args.slice(1), takesValue);
  return withoutFlags([args[0]!, ...flags], [...GIT_FLAGS, "--since"]);
}

/**
 * Returns `format --write` with the user's settings, and without targets. `check` with the linter off would not do,
 * since a config's `overrides` can turn it on again.
 */
export function asFormatCommand(args: string[]): string[] {
  const [, ...flags] = readOnlyBiomeArgs(withoutTargets(args), [
    "--max-diagnostics=none",
    "--diagnostic-level=error",
    NO_SIZE_LIMIT,
  ]);
  const otherFlags = flags.map((flag) => flag.split("=")[0]!).filter((flag) => FLAG_NOT_FOR_FORMAT.test(flag));
  const enablesFormatter = flagValues(args, "--formatter-enabled").includes("true");
  const needsOwnFlag = enablesFormatter && !hasFlag(args, ["--javascript-formatter-enabled"]);
  const add = ["--write", "--no-errors-on-unmatched", ...(needsOwnFlag ? ["--javascript-formatter-enabled=true"] : [])];
  return withoutFlags(["format", ...flags], [...otherFlags, "--no-errors-on-unmatched", "--skip-parse-errors"], add);
}

function withoutFlags(args: string[], flags: string[], add: string[] = []): string[] {
  const remove = flags.filter((flag) => !takesValue(flag));
  return editFlags(args, { remove, removeWithValue: flags.filter(takesValue), add });
}

export const reporterOf = (args: string[]): string => flagValues(args, "--reporter")[0] ?? "default";

/** Whether the subcommand is one that runs both the linter and the formatter. */
export const lintsAndFormats = ([subcommand]: string[]): boolean => subcommand === "check" || subcommand === "ci";
