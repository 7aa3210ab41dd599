// Reads and edits a native tool's arguments. A flag looks like `--flag`, `--flag value`, `--flag=value` or `-fvalue`.
import { existsSync } from "node:fs";

/** These are safely below what the system allows, in characters. */
const MAX_COMMAND_LENGTH = process.platform === "win32" ? 7000 : 200_000;

/** Splits `--flag=value` or `-fvalue`. The name is "" if the argument is not a flag. */
function parseFlag(arg: string): { name: string; value: string | undefined } {
  const match = /^(--[^=]+|-\w)(?:=?([^]+))?$/.exec(arg);
  return { name: match?.[1] ?? "", value: match?.[2] };
}

function isOneOfFlags(arg: string, names: string[]): boolean {
  return names.includes(parseFlag(arg).name);
}

/** Whether the argument at `index` follows a flag without `=`, and so may be the value of that flag. */
export function followsBareFlag(args: string[], index: number): boolean {
  return /^-[^=]*$/.test(args[index - 1] ?? "");
}

export function fitsCommandLine(args: string[]): boolean {
  return args.join().length < MAX_COMMAND_LENGTH;
}

/** Returns the name of the first argument that is one of these flags. */
export function findFlag(args: string[], names: string[]): string | undefined {
  return args.map((arg) => parseFlag(arg).name).find((name) => names.includes(name));
}

export function hasFlag(args: string[], names: string[]): boolean {
  return findFlag(args, names) !== undefined;
}

/** Returns the value of each use of a flag that takes one. `names` are the flag's spellings, as in `-c, --config`. */
export function flagValues(args: string[], ...names: string[]): string[] {
  const values: string[] = [];
  for (const [index, arg] of args.entries()) {
    const { name, value } = parseFlag(arg);
    if (names.includes(name)) values.push(value ?? args[index + 1] ?? "");
  }
  return values;
}

interface FlagEdits {
  /** Flags to remove that take no value. */
  remove?: string[];
  /** Flags to remove along with their value, which may be the next argument. */
  removeWithValue?: string[];
  /** Arguments to put at the end, or before a `--`. */
  add?: string[];
}

/** Returns an edited copy of `args`. */
export function editFlags(args: string[], { remove = [], removeWithValue = [], add = [] }: FlagEdits): string[] {
  const removedFlags = [...remove, ...removeWithValue];
  const kept = args.filter((arg, index) => {
    const isRemovedValue = removeWithValue.includes(args[index - 1]!);
    return !isOneOfFlags(arg, removedFlags) && !isRemovedValue;
  });
  const endOfFlags = kept.includes("--") ? kept.indexOf("--") : kept.length;
  return kept.toSpliced(endOfFlags, 0, ...add);
}

/** Applies `mapPath` to each argument, and each flag's value, that names an existing file or folder. */
export function mapPathArguments(args: string[], mapPath: (path: string) => string): string[] {
  return args.map((arg, index) => {
    const value = parseFlag(arg).value ?? arg;
    // A pattern such as "/lib" may happen to name a folder.
    const isPattern = isOneOfFlags(arg, ["--ignore-pattern"]) || args[index - 1] === "--ignore-pattern";
    if (isPattern || !existsSync(value)) return arg;
    const beforeValue = arg.slice(0, -value.length);
    return beforeValue + mapPath(value);
  });
}

/**
 * Returns the files and folders that the tool may work on: each argument that exists. "." is added if the targets are
 * in doubt, because each such path may be a flag's value, or because a glob, `--staged` or `--changed` picks the files.
 */
export function possibleTargetsOf(args: string[]): string[] {
  const existingPaths = args.filter((arg) => existsSync(arg));
  const hasCertainTarget = args.some((arg, index) => existsSync(arg) && !followsBareFlag(args, index));
  const picksFilesIndirectly = args.some((arg) => /[*?{]|^--(staged|changed)/.test(arg));
  return hasCertainTarget && !picksFilesIndirectly ? existingPaths : [".", ...existingPaths];
}
