// Reads oxlint's command line, and builds that of a run whose output only we read.
import { editFlags, splitArguments } from "./arguments.ts";

export const FIXING_FLAGS = ["--fix", "--fix-suggestions", "--fix-dangerously"];
export const SUPPRESSING_FLAGS = ["--suppress-all", "--prune-suppressions"];
export const REPORTER_FLAGS = ["-f", "--format"];
export const CONFIG_FLAGS = ["-c", "--config"];
export const TYPE_FLAGS = ["--type-aware", "--type-check"];
const FLAG_WITH_VALUE =
  /^(-[cfAWD]|--(config|tsconfig|allow|warn|deny|ignore-path|ignore-pattern|max-warnings|format|debug|threads|.*-severity))$/;

export function oxlintPathsIn(args: string[]): string[] {
  return splitArguments(args, (flag) => FLAG_WITH_VALUE.test(flag)).positionals;
}

/** Returns `args` for a run that changes no file, and whose output we read. */
export function readOnlyOxlintArgs(args: string[], add: string[]): string[] {
  const remove = [...FIXING_FLAGS, ...SUPPRESSING_FLAGS, "--quiet", "--silent"];
  return editFlags(args, { remove, removeWithValue: [...REPORTER_FLAGS, "--debug"], add });
}
