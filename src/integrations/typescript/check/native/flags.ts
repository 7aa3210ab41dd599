// Reads a tsc command line without `--build`, for TypeScript 7.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { nearestTsconfig, tsconfigAt } from "../../../../hosts/tsconfig.ts";
import type { NativeApi, NativeOptions, NativeSettings } from "../../native-api.ts";
import { CheckError } from "../check-error.ts";

/** With any of these flags, tsc reads no source file. */
const NON_COMPILING_FLAGS = ["all", "help", "init", "showConfig", "version"];

/** The API has no equivalent of these flags. They affect only what tsc reports. */
const REPORTING_FLAGS = [
  ...["locale", "quiet", "explainFiles", "traceResolution", "diagnostics", "extendedDiagnostics"],
  ...["generateTrace", "generateCpuProfile", "pprofDir"],
];

/** A tsconfig.json cannot contain these options. */
const COMMAND_LINE_ONLY_FLAGS = ["project", "ignoreConfig", "listFilesOnly", "watch", ...NON_COMPILING_FLAGS];

const SHORT_FLAG_BY_OPTION: Record<string, string> = { target: "t", module: "m" };

export interface NativeFlags extends NativeSettings {
  /** The path of the tsconfig.json, or `undefined` if the command line names the files. */
  config: string | undefined;
  /** The command line's options, written as in a tsconfig.json. */
  overrides: NativeOptions;
  args: string[];
}

/**
 * Parses the command line and finds its tsconfig.json. Returns `undefined` if tsc would print an answer or an error
 * without compiling. The real tsc should then run.
 */
export function parseNativeFlags(api: NativeApi, args: string[]): NativeFlags | undefined {
  const parsed = api.parseCommandLine(args);
  const { options, fileNames, errors } = parsed;
  if (errors.length > 0 || NON_COMPILING_FLAGS.some((name) => options[name])) return undefined;
  if (options.watch && options.listFilesOnly) return undefined;
  refuseUnsupportedFlags(parsed, args);

  const project = options.project as string | undefined;
  if (fileNames.length > 0) {
    // tsc rejects file names together with `--project`, and also near a tsconfig.json unless it has `--ignoreConfig`.
    const isAllowed = project === undefined && (options.ignoreConfig || !nearestTsconfig(resolve()));
    return isAllowed ? { ...parsed, config: undefined, overrides: {}, args } : undefined;
  }
  const config = project === undefined ? nearestTsconfig(resolve()) : tsconfigAt(project);
  return config === undefined ? undefined : { ...parsed, config, overrides: overridesOf(parsed, args), args };
}

export function refuseUnsupportedFlags({ options }: NativeSettings, args: string[]): void {
  for (const name of REPORTING_FLAGS) {
    if (options[name]) refuseFlag(`--${name}`, "It only changes what is printed, so remove it.");
  }
  if (options.runExternalCode) refuseFlag("--runExternalCode", "Files that need a content mapper cannot be checked.");
  const responseFile = args.find((arg) => arg.startsWith("@") && existsSync(arg.slice(1)));
  if (responseFile) refuseFlag(responseFile, "Put that file's arguments on the command line.");
}

/**
 * Returns the first flag that `refuseUnsupportedFlags` would refuse, for a caller that has no compiler to parse `args`.
 */
export function findUnsupportedFlag(args: string[]): string | undefined {
  const flag = new RegExp(`^--?(${REPORTING_FLAGS.join("|")}|runExternalCode)$|^@`, "i");
  return args.find((arg, index) => flag.test(arg) && args[index + 1] !== "false");
}

function refuseFlag(flag: string, hint: string): never {
  throw new CheckError(`break-if check: "${flag}" is not supported with TypeScript 7. ${hint}`);
}

/** Converts the options on the command line to `compilerOptions` for a tsconfig.json. */
export function overridesOf(parsed: NativeSettings, args: string[]): NativeOptions {
  const names = Object.keys(parsed.raw ?? {}).filter((name) => !COMMAND_LINE_ONLY_FLAGS.includes(name));
  return Object.fromEntries(names.map((name) => [name, toConfigValue(name, parsed, args)]));
}

/**
 * Returns an option's value as a tsconfig.json spells it. The parser turns `--target es2022` into a number and
 * `--lib dom` into file names, so those values are read from `args` again.
 */
function toConfigValue(name: string, { options, raw }: NativeSettings, args: string[]): unknown {
  const value = options[name] ?? raw![name];
  const mayBeConverted = value !== null && (typeof value === "number" || name === "lib");
  if (!mayBeConverted) return value;

  const flag = new RegExp(`^--?(${name}|${SHORT_FLAG_BY_OPTION[name] ?? name})$`, "i");
  const flagIndex = args.findLastIndex((arg) => flag.test(arg));
  const written = args[flagIndex + 1] ?? "";
  if (Array.isArray(value)) return value.length === 0 ? [] : written.split(",").map((entry) => entry.trim());
  // An option such as `--maxNodeModuleJsDepth 2` really is a number.
  return /^\d+$/.test(written) ? value : written;
}
