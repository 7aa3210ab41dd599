// `break-if convert`: rewrites repeated guards as blocks, in all files or in none.
import { readFileSync } from "node:fs";
import { relative } from "node:path";
import { parseArgs } from "node:util";
import { decode, type Decoded } from "../../hosts/encoding.ts";
import { statOf, tryReadBytes } from "../../hosts/files.ts";
import { SCRIPT_FILE, withCodeFrame } from "../../text/index.ts";
import { FileInProgress } from "../convert/file-in-progress.ts";
import { convertInPasses } from "../convert/passes.ts";
import { DEFAULT_MIN_CHECKS } from "../convert/survey.ts";
import { displayName, uniqueFiles, withSlashes } from "../shared/paths.ts";
import { ProjectTree } from "../shared/project-tree.ts";
import { replaceFiles } from "../shared/replace-files.ts";
import { mayBeChecked } from "../typescript/checked-file.ts";
import { printConvertReport } from "./convert-report.ts";
import { refuseUnusedExcludes, splitOffExclusions } from "./exclusions.ts";
import { FailureLog } from "./failure-log.ts";
import { findInputs } from "./inputs.ts";
import { ProgressLine } from "./progress.ts";
import { unifiedDiff } from "./unified-diff.ts";
import { InputError, UsageError } from "./usage.ts";

const CONVERT_FLAGS = {
  "dry-run": { type: "boolean" },
  exclude: { type: "string", multiple: true },
  "min-checks": { type: "string" },
} as const;

interface ConvertInput {
  file: FileInProgress;
  /** The file as it was read. */
  bytes: Buffer;
  decoded: Decoded;
}

const filesOf = (inputs: ConvertInput[]): FileInProgress[] => inputs.map(({ file }) => file);

/** Returns the exit code. */
export async function convertCommand(args: string[]): Promise<number> {
  const { values: flags, positionals } = parseArgs({ args, options: CONVERT_FLAGS, allowPositionals: true });
  const minChecks = parseMinChecks(flags["min-checks"]);
  const isDryRun = flags["dry-run"] ?? false;
  const failures = new FailureLog();
  const paths = findSources(positionals, flags.exclude ?? [], failures);

  const progress = new ProgressLine();
  const inputs = readInputs(paths, minChecks, failures, progress);
  const hasFailures = failures.messages.length > 0;
  const advice = inputs.length < paths.length ? " To leave a file out, use --exclude." : "";
  if (hasFailures) failures.messages.push(`No file was changed.${advice}`);
  // A dry run goes on without the files that have failed, so that one odd file does not cost a team its answer.
  if (hasFailures && (!isDryRun || inputs.length === 0)) return failures.print();

  try {
    await convertInputs(inputs, isDryRun, progress);
  } catch (error) {
    progress.clear();
    failures.record("Converting has failed, and no file was changed", error);
    return failures.print();
  }
  printConvertReport(filesOf(inputs), isDryRun);
  return failures.print();
}

function readInputs(paths: string[], minChecks: number, failures: FailureLog, progress: ProgressLine): ConvertInput[] {
  const inputs: ConvertInput[] = [];
  for (const [index, path] of paths.entries()) {
    progress.show("Reading", index, paths.length);
    failures.attempt(displayName(path), () => inputs.push(readInput(path, minChecks)));
  }
  progress.clear();
  return inputs;
}

async function convertInputs(inputs: ConvertInput[], isDryRun: boolean, progress: ProgressLine): Promise<void> {
  convertInPasses(filesOf(inputs), progress.show);
  progress.clear();
  const changed = inputs.filter(({ file }) => file.text !== file.original);
  if (isDryRun) printDiffs(changed);
  else await saveConverted(changed);
}

function parseMinChecks(argument = String(DEFAULT_MIN_CHECKS)): number {
  if (/^\d+$/.test(argument) && Number(argument) >= 2) return Number(argument);
  throw new UsageError(`--min-checks needs a whole number of at least 2, and got "${argument}".`);
}

function findSources(positionals: string[], excludeFlags: string[], failures: FailureLog): string[] {
  // An unset variable in a script must not convert the whole project.
  if ([...positionals, ...excludeFlags].some((argument) => argument === "" || argument === "!")) {
    throw new UsageError("convert got an empty path.");
  }
  const given = splitOffExclusions(positionals);
  const patterns = given.patterns.length > 0 ? given.patterns : ["."];
  const exclusions = [...excludeFlags, ...given.exclusions];
  const { paths, problems } = findInputs(patterns, exclusions, { scriptsIn: sourcesIn });
  for (const { message } of problems) failures.messages.push(message);

  // An exclusion of what we skip anyway, such as `dist/**`, is no typo. So this check searches all scripts again.
  const mayBeMistyped = exclusions.filter((pattern) => !statOf(pattern) && !pattern.includes("node_modules"));
  if (problems.length === 0 && mayBeMistyped.length > 0) {
    refuseUnusedExcludes(mayBeMistyped, findInputs(patterns, exclusions).excluded);
  }
  return uniqueFiles(paths);
}

/** Tools load their configs, and most of what is hidden, without our plugin. A minified file is no one's source. */
const HIDDEN_CONFIG_OR_MINIFIED = /(^|\/)\.|\.(conf|config|min)\.[^/]+$/;

/** Returns the scripts of a folder that are meant for conversion. Throws if a folder in it cannot be read. */
function sourcesIn(folder: string): string[] {
  const { files, links, problems } = new ProjectTree(folder);
  if (problems.length > 0) throw new Error(problems.join("\n"));
  const scripts = files.filter((path) => mayBeChecked(path) && !links.has(path));
  return scripts.filter((path) => !HIDDEN_CONFIG_OR_MINIFIED.test(withSlashes(relative(folder, path)))).sort();
}

function readInput(path: string, minChecks: number): ConvertInput {
  const name = displayName(path);
  if (!SCRIPT_FILE.test(path)) throw new InputError(`${name}: only JavaScript and TypeScript files can be converted.`);
  const bytes = readFileSync(path);
  const decoded = decode(bytes, name);
  const { text, problem } = decoded;
  let file: FileInProgress;
  try {
    file = withCodeFrame(text, name, () => new FileInProgress(withSlashes(path), text, minChecks));
  } catch (error) {
    throw problem ?? error;
  }
  // Invalid UTF-8 matters only in a file that we might write.
  if (problem && file.survey) throw problem;
  return { file, bytes, decoded };
}

function printDiffs(changed: ConvertInput[]): void {
  for (const { file, decoded } of changed) {
    const change = { before: file.original, after: file.text, toOffsetBefore: file.toOriginalOffset.bind(file) };
    const bom = decoded.isUtf16 ? "" : decoded.encode("").toString();
    process.stdout.write(unifiedDiff(withSlashes(relative(".", file.path)), change, bom));
  }
  if (changed.length > 0) process.stdout.write("\n");
}

async function saveConverted(changed: ConvertInput[]): Promise<void> {
  // A large project takes long enough for someone to save a file meanwhile.
  const stale = changed.find(({ file, bytes }) => !tryReadBytes(file.path)?.equals(bytes));
  if (stale) throw new InputError(`${displayName(stale.file.path)}: has changed during the run. No file was changed.`);
  await replaceFiles(new Map(changed.map(({ file, decoded }) => [file.path, decoded.encode(file.text)])));
}
