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

/** Whether the argument at `index` is neither a flag nor a flag's value. `takesValue` knows the tool's flags. */
function isPositional(args: string[], index: number, takesValue: (flag: string) => boolean): boolean {
  const endOfFlags = args.indexOf("--");
  if (endOfFlags >= 0 && index >= endOfFlags) return index > endOfFlags;
  const previous = args[index - 1] ?? "";
  const isValue = /^(--[^=]+|-\w)$/.test(previous) && takesValue(previous);
  return !isValue && !args[index]!.startsWith("-");
}

/** Splits `args` into the positional arguments, and the flags with their values. A `--` is dropped. */
export function splitArguments(
  args: string[],
  takesValue: (flag: string) => boolean,
): { positionals: string[]; flags: string[] } {
  return {
    positionals: args.filter((_arg, index) => isPositional(args, index, takesValue)),
    flags: args.filter((arg, index) => arg !== "--" && !isPositional(args, index, takesValue)),
  };
}

/** Splits `items` into batches that each fit a command line. */
export function inBatches(items: string[]): string[][] {
  if (items.length === 0) return [];
  if (items.length === 1 || fitsCommandLine(items)) return [items];
  const half = Math.ceil(items.length / 2);
  return [...inBatches(items.slice(0, half)), ...inBatches(items.slice(half))];
}

/** Returns the file or folder that the argument at `index` names, as a whole or as a flag's value, if that exists. */
function existingPathAt(args: string[], index: number): string | undefined {
  const arg = args[index]!;
  const value = parseFlag(arg).value ?? arg;
  // A pattern such as "/lib" may happen to name a folder.
  const isPattern = isOneOfFlags(arg, ["--ignore-pattern"]) || args[index - 1] === "--ignore-pattern";
  return isPattern || !existsSync(value) ? undefined : value;
}

export function existingPathsIn(args: string[]): string[] {
  return args.flatMap((_arg, index) => existingPathAt(args, index) ?? []);
}

/** Applies `mapPath` to each of `existingPathsIn(args)`. */
export function mapPathArguments(args: string[], mapPath: (path: string) => string): string[] {
  return args.map((arg, index) => {
    const path = existingPathAt(args, index);
    return path === undefined ? arg : arg.slice(0, -path.length) + mapPath(path);
  });
}
