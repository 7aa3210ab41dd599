// Runs oxfmt in the mirror. It follows no imports, so there an empty file can stand in for one of ours.
import { existsSync } from "node:fs";
import { basename, isAbsolute, resolve } from "node:path";
import { stripVTControlCharacters } from "node:util";
import picomatch from "picomatch";
import { statOf } from "../../../hosts/files.ts";
import { isWithin, realPathOf, withSlashes } from "../../shared/paths.ts";
import { editFlags, flagValues, hasFlag, inBatches, splitArguments } from "./arguments.ts";
import { abnormalEnd, unplacedFinding } from "./failures.ts";
import { LOG_IGNORED_PATHS, takeIgnoredPaths } from "./ignore-log.ts";
import { filesChangedBy, standInForFormatCheck } from "./formatting.ts";
import type { Mirror } from "./mirror.ts";
import type { OurFile } from "./our-file.ts";
import type { Listing, MirroredTool, MirrorRun, ToolCommand, ToolOutput, UnformattedFiles } from "./tool.ts";
import { filesBelow } from "./walk.ts";

const FLAGS_THAT_FORMAT_NO_FILE = [
  "--init",
  "--migrate",
  "--lsp",
  "--stdin-filepath",
  "-h",
  "--help",
  "-V",
  "--version",
];
const CHECKING_FLAGS = ["--check", "--list-different"];
const CONFIG_FLAGS = ["-c", "--config"];
const isFlagWithValue = (flag: string): boolean => [...CONFIG_FLAGS, "--ignore-path", "--threads"].includes(flag);

/** oxfmt exits with this if a file cannot be parsed. It has then still worked on all others. */
const EXIT_FILE_ERROR = 2;
/** Matches an error with the indented lines below it. */
const ERROR_ENTRY = /^ {2}[x×] .*(?:\n +\S.*)*/gm;
/** Captures the file of a syntax error, in the head of its code frame. */
const FILE_OF_ERROR = /^ *(?:,-|╭─)\[(.+):\d+:\d+\]$/m;
/** oxfmt formats these. We also copy any other file that its check names. */
const FORMATTABLE_FILE = /\.([cm]?[jt]sx?|json[c5]?|s?css|less|mdx?|ya?ml|toml|html?|vue|svelte|graphql|gql|hbs)$/;

export const mirroredOxfmt: MirroredTool = {
  // Any style would do, since oxfmt never sees the lowered text.
  style: "oxlint",
  runsUserCode: true,
  actionsOf: (args) => ({ formats: !hasFlag(args, FLAGS_THAT_FORMAT_NO_FILE), writes: !hasFlag(args, CHECKING_FLAGS) }),
  forceColors: (args) => ({ args, env: { FORCE_COLOR: "1" } }),
  list: listOxfmtTargets,
  format: formatWithOxfmt,
  run: runOxfmt,
};

/**
 * oxfmt cannot list its targets. But a check names the files that it would change, and those that it cannot parse, as
 * it cannot parse ours. The files that it does not name are copied only so that it counts them.
 */
async function listOxfmtTargets({ args, runTool }: ToolCommand): Promise<Listing> {
  const checkArgs = editFlags(args, { remove: [...CHECKING_FLAGS, "--write"], add: ["--list-different"] });
  const { ignored, rest } = takeIgnoredPaths(await runTool(checkArgs, LOG_IGNORED_PATHS));
  if (rest.status > EXIT_FILE_ERROR) throw abnormalEnd("oxfmt", rest);
  const errors = stripVTControlCharacters(rest.stderr).match(ERROR_ENTRY) ?? [];
  const unparsable = errors.flatMap((error) => FILE_OF_ERROR.exec(error)?.[1] ?? []);
  if (unparsable.length === 0) return { targets: [] };

  const lines = stripVTControlCharacters(rest.stdout).split(/\r?\n/);
  const different = lines.filter((line) => statOf(line)?.isFile());
  const unplacedErrors = errors.filter((error) => !FILE_OF_ERROR.test(error)).join("\n");
  const options = { ignored, links: "skip", entersNodeModules: hasFlag(args, ["--with-node-modules"]) } as const;
  const candidates = walkedPathsOf(args).flatMap((path) => filesBelow(path, options));
  return {
    targets: [...new Set([...unparsable, ...different])].map((name) => resolve(name)),
    needs: candidates.filter((path) => FORMATTABLE_FILE.test(path) || unplacedErrors.includes(basename(path))),
    configs: flagValues(args, ...CONFIG_FLAGS).map((path) => resolve(path)),
    unplacedErrors,
  };
}

/** A glob counts as the folder in which it starts. Its brackets may also be part of a name, as in `app/[id]`. */
function walkedPathsOf(args: string[]): string[] {
  const patterns = splitArguments(args, isFlagWithValue).positionals.filter((pattern) => !pattern.startsWith("!"));
  if (patterns.length === 0) return [resolve()];
  return patterns.map((pattern) => resolve(existsSync(pattern) ? pattern : baseOfGlob(pattern)));
}

const baseOfGlob = (pattern: string): string => picomatch.scan(pattern, { unescape: true }).base;

async function formatWithOxfmt(run: MirrorRun, files: OurFile[]): Promise<OurFile[]> {
  const flags = editFlags(splitArguments(run.args, isFlagWithValue).flags, { remove: CHECKING_FLAGS });
  const changed = await filesChangedBy(run, files, async () => {
    for (const batch of inBatches(files.map(run.argumentFor))) {
      assertOxfmtHasFinished(await run.runTool([...flags, ...batch]));
    }
  });
  // oxfmt has named each of these files as a target, so no setting leaves one out.
  return files.filter((file) => !changed.has(file));
}

async function runOxfmt(run: MirrorRun, unformatted: UnformattedFiles): Promise<ToolOutput> {
  const { mirror, project } = run;
  for (const file of project.ourTargets.keys()) {
    mirror.write(file.path, standInForFormatCheck(unformatted.has(file.path)));
  }
  const args = run.args.map((arg) => withGlobInMirror(arg, mirror));
  const output = await run.runToolForUser(args);
  // Only a check exits with 1 for a file. Otherwise that is a wrong flag or config.
  const hasFailedCheck = output.status === 1 && hasFlag(args, CHECKING_FLAGS);
  if (!hasFailedCheck) assertOxfmtHasFinished(output);
  const { unplacedErrors } = run.listing;
  if (unplacedErrors && output.status !== EXIT_FILE_ERROR) throw unplacedFinding("oxfmt", unplacedErrors);
  return output;
}

/** An absolute glob, such as `/app/src/*.ts`, would lead to the originals. */
function withGlobInMirror(arg: string, mirror: Mirror): string {
  const { glob, isGlob } = picomatch.scan(arg);
  if (!isGlob || !isAbsolute(arg) || isWithin(mirror.folder, arg)) return arg;
  return `${withSlashes(mirror.toMirrorPath(realPathOf(resolve(baseOfGlob(arg)))))}/${glob}`;
}

function assertOxfmtHasFinished(output: ToolOutput): void {
  const stderr = stripVTControlCharacters(output.stderr);
  const hasOnlyFileErrors = stderr.includes("Error occurred when checking") && !stderr.includes("Failed to save");
  const hasFinished = output.status === 0 || (output.status === EXIT_FILE_ERROR && hasOnlyFileErrors);
  if (!hasFinished) throw abnormalEnd("oxfmt", output);
}
