// `break-if eject`: ejects the project's sources and undoes `init`, all at once. Given paths, it ejects only those.
import { realpathSync } from "node:fs";
import { parseArgs } from "node:util";
import { statOf, tryReadText } from "../../hosts/files.ts";
import { SCRIPT_FILE, usesSyntax } from "../../text/index.ts";
import type { Setup } from "../init/setup.ts";
import { noteLeftovers, planTakeBack } from "../init/take-back.ts";
import { realPathOf } from "../shared/paths.ts";
import { ejectFiles } from "./ejecting.ts";
import { isNegated } from "./exclusions.ts";
import { FailureLog } from "./failure-log.ts";
import { findInputs } from "./inputs.ts";
import { printSetupReport } from "./setup-report.ts";
import { HELP, UsageError } from "./usage.ts";

const EJECT_FLAGS = { "dry-run": { type: "boolean" }, help: { type: "boolean", short: "h" } } as const;

/** Returns the exit code. */
export async function ejectCommand(args: string[]): Promise<number> {
  const { values: flags, positionals } = parseArgs({ args, options: EJECT_FLAGS, allowPositionals: true });
  if (flags.help) {
    process.stdout.write(HELP);
    return 0;
  }
  const failures = new FailureLog();
  const isDryRun = flags["dry-run"] ?? false;
  if (positionals.length > 0) await ejectPaths(positionals, isDryRun, failures);
  else await ejectProject(isDryRun, failures);
  return failures.print();
}

async function ejectPaths(args: string[], isDryRun: boolean, failures: FailureLog): Promise<void> {
  const patterns = args.filter((argument) => !isNegated(argument));
  // An unset variable in a script must not eject the whole folder.
  if (patterns.length === 0 || args.includes("")) {
    throw new UsageError("eject takes files, folders or globs, or nothing at all.");
  }
  const exclusions = args.filter(isNegated).map((argument) => argument.slice(1));
  const { paths, problems } = findInputs(patterns, exclusions, undefined);
  for (const { message } of problems) failures.messages.push(message);
  const texts = await ejectFiles(paths, failures, { isDryRun });
  if (texts?.size === 0) process.stdout.write("None of these files uses the syntax.\n");
}

async function ejectProject(isDryRun: boolean, failures: FailureLog): Promise<void> {
  if (!statOf("package.json")) {
    throw new UsageError("There is no package.json here. Run eject in your project's folder, or give it paths.");
  }
  const plan = planTakeBack(realpathSync("."));
  const { setup } = plan;
  failures.messages.push(...setup.tree.problems);
  for (const { path, message } of setup.failures) failures.messages.push(`${setup.nameOf(path)}: ${message}`);

  const scripts = setup.tree.files.filter((path) => SCRIPT_FILE.test(path));
  const isLink = (path: string): boolean => setup.tree.links.has(path);
  const ownScripts = scripts.filter((path) => !isLink(path));
  const texts = await ejectFiles(ownScripts, failures, { isDryRun, otherContents: setup.contents });
  if (!texts) return;

  if (texts.size > 0) process.stdout.write("\n");
  const linksElsewhere = scripts.filter((path) => isLink(path) && !texts.has(realPathOf(path)));
  noteSkippedSources(setup, linksElsewhere, "links to a file elsewhere");
  noteSkippedSources(setup, findInputs(setup.tree.ignored, [], undefined).paths, "Git ignores it");
  noteLeftovers(setup, texts);
  printSetupReport(plan, isDryRun, texts.size);
}

/** Names those of the `paths` that use the syntax. `reason` says why they were not ejected. */
function noteSkippedSources(setup: Setup, paths: string[], reason: string): void {
  for (const path of paths) {
    if (!SCRIPT_FILE.test(path) || !usesSyntax(tryReadText(path) ?? "", path)) continue;
    setup.note("task", path, `uses the syntax, but ${reason}. To eject it too, give eject its path.`);
  }
}
