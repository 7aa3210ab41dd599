// `break-if eject`: ejects the project's sources and undoes `init`, all at once. Given paths, it ejects only those.
import { parseArgs } from "node:util";
import { statOf, tryReadText } from "../../hosts/files.ts";
import { SCRIPT_FILE, usesSyntax } from "../../text/index.ts";
import type { Setup } from "../init/setup.ts";
import { noteLeftovers, planTakeBack } from "../init/take-back.ts";
import { isWithin, realPathOf, realWorkingFolder } from "../shared/paths.ts";
import { ejectFiles } from "./ejecting.ts";
import { createExclusionMatcher, splitOffExclusions } from "./exclusions.ts";
import { FailureLog } from "./failure-log.ts";
import { findInputs, globScripts } from "./inputs.ts";
import { printSetupReport } from "./setup-report.ts";
import { UsageError } from "./usage.ts";

const EJECT_FLAGS = { "dry-run": { type: "boolean" } } as const;

/** Returns the exit code. */
export async function ejectCommand(args: string[]): Promise<number> {
  const { values: flags, positionals } = parseArgs({ args, options: EJECT_FLAGS, allowPositionals: true });
  const failures = new FailureLog();
  const isDryRun = flags["dry-run"] ?? false;
  // An unset variable in a script must not eject the whole project.
  if (positionals.some((argument) => argument === "" || argument === "!")) {
    throw new UsageError("eject got an empty path.");
  }
  const { patterns, exclusions } = splitOffExclusions(positionals);
  if (patterns.length > 0) await ejectPaths(patterns, exclusions, isDryRun, failures);
  else await ejectProject(exclusions, isDryRun, failures);
  return failures.print();
}

async function ejectPaths(
  patterns: string[],
  exclusions: string[],
  isDryRun: boolean,
  failures: FailureLog,
): Promise<void> {
  const { paths, problems } = findInputs(patterns, exclusions);
  for (const { message } of problems) failures.messages.push(message);
  const texts = await ejectFiles(paths, failures, { isDryRun });
  if (texts?.size === 0) process.stdout.write("None of these files uses the syntax.\n");
}

async function ejectProject(exclusions: string[], isDryRun: boolean, failures: FailureLog): Promise<void> {
  if (!statOf("package.json")) {
    throw new UsageError("There is no package.json here. Run eject in your project's folder, or give it paths.");
  }
  const plan = planTakeBack(realWorkingFolder());
  const { setup } = plan;
  failures.messages.push(...setup.tree.problems);
  for (const { path, message } of setup.failures) failures.messages.push(`${setup.nameOf(path)}: ${message}`);

  const { files, links, ignored } = setup.tree;
  const isExcluded = createExclusionMatcher(exclusions);
  const scripts = files.filter((path) => SCRIPT_FILE.test(path) && !links.has(path));
  const excluded = new Set(scripts.filter(isExcluded));
  const included = scripts.filter((path) => !excluded.has(path));
  const texts = await ejectFiles(included, failures, { isDryRun, otherContents: setup.contents });
  if (!texts) return;

  if (texts.size > 0) process.stdout.write("\n");
  const linksElsewhere = files.filter((path) => links.has(path) && !isWithin(setup.root, realPathOf(path)));
  noteSkippedSources(setup, linksElsewhere, "lies outside the project, behind a link");
  noteSkippedSources(setup, [...excluded], "is excluded");
  noteSkippedSources(setup, ignored, "Git ignores it");
  noteLeftovers(setup, texts);
  printSetupReport(plan, isDryRun, [...texts.keys()]);
}

/** Returns the scripts in a file or folder. If a folder in it cannot be read, this says so and returns none. */
function scriptsToSearchIn(setup: Setup, place: string): string[] {
  if (!statOf(place)?.isDirectory()) return SCRIPT_FILE.test(place) ? [place] : [];
  try {
    return globScripts(place, "**/*");
  } catch (error) {
    setup.note("remark", place, `was not searched for the syntax (${(error as Error).message}).`);
    return [];
  }
}

/** Names the scripts in these files and folders that use the syntax. `reason` says why they were not ejected. */
function noteSkippedSources(setup: Setup, places: string[], reason: string): void {
  for (const path of places.flatMap((place) => scriptsToSearchIn(setup, place))) {
    if (!usesSyntax(tryReadText(path) ?? "", path)) continue;
    setup.note("task", path, `uses the syntax, but ${reason}. To eject it too, give eject its path.`);
  }
}
