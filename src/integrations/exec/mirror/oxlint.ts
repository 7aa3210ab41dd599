// Runs oxlint in the mirror. `lintWithOxlint` has the steps.
import { basename, isAbsolute, relative, resolve } from "node:path";
import { tryReadBytes } from "../../../hosts/files.ts";
import { SCRIPT_FILE } from "../../../text/index.ts";
import { isWithin, realPathOf, withSlashes } from "../../shared/paths.ts";
import { editFlags, findFlag, fitsCommandLine, flagValues, hasFlag, possibleTargetsOf } from "./arguments.ts";
import { mapDiagnosticsToSources, type LinterDiagnostic, type RuleNaming } from "./diagnostics.ts";
import type { OurFile } from "./our-file.ts";
import { countBytes, fromOxlintDiagnostic, type OxlintReport } from "./oxlint-json.ts";
import { EMPTY_REPORTS, OXLINT_REPORTERS, withOxlintTotals } from "./oxlint-reports.ts";
import { dropSuppressed, runWithoutSuppressions, SUPPRESSIONS_FILE } from "./oxlint-suppressions.ts";
import type { Project } from "./project.ts";
import { countBySeverity, withPositions } from "./reports.ts";
import { UnreadableReport, type MirroredTool, type MirrorRun, type ToolOutput } from "./tool.ts";
import { unsupportedFlagMessage, unsupportedReporterMessage } from "./unsupported.ts";

const FLAGS_THAT_LINT_NO_FILE = ["--init", "--rules", "--print-config", "--lsp", "-h", "--help", "-V", "--version"];
const FIXING_FLAGS = ["--fix", "--fix-suggestions", "--fix-dangerously"];
const FORMAT_FLAGS = ["-f", "--format"];
const NO_FILES_NOTICE = /^No files found to lint.*\n/;

const OXLINT_RULE_NAMING: RuleNaming = {
  // `eslint(no-debugger)` becomes `no-debugger`, and `plugin(rule)` becomes `plugin/rule`.
  toEslintRule: (rule) => rule.replace(/^eslint\((.*)\)$/, "$1").replace(/\((.*)\)$/, "/$1"),
  // oxlint reports a syntax error without a rule.
  parseRule: "",
};

interface WarningLimits {
  denyWarnings?: boolean;
  maxWarnings?: number;
}

export const mirroredOxlint: MirroredTool = {
  style: "oxlint",
  host: { name: "oxlint", packageName: "oxlint" },
  actionsOf: (args) => ({ lints: !hasFlag(args, FLAGS_THAT_LINT_NO_FILE) }),
  explainUnsupported: explainUnsupportedByOxlint,
  forceColors: (args) => ({ args, env: { FORCE_COLOR: "1" } }),
  lint: lintWithOxlint,
};

function explainUnsupportedByOxlint(args: string[]): string | undefined {
  const suppressionFlag = findFlag(args, ["--suppress-all", "--prune-suppressions"]);
  if (suppressionFlag) {
    const advice = `Run it without exec for the other files, and count for ours in ${SUPPRESSIONS_FILE} by hand.`;
    return unsupportedFlagMessage(suppressionFlag, advice);
  }
  if (hasFlag(args, ["--debug"])) return unsupportedFlagMessage("--debug");

  // These values of `--no-ignore` would undo `hideFromOxlint`, which also cannot hide a file outside this folder.
  const noIgnore = args.find((arg) => /^--no-ignore($|=.*(cli|all))/.test(arg));
  if (noIgnore) return unsupportedFlagMessage(noIgnore, "Use --no-ignore=vcs,config.");
  const withoutConfigPaths = editFlags(args, { removeWithValue: ["-c", "--config", "--tsconfig", "--ignore-path"] });
  const outsideTarget = possibleTargetsOf(withoutConfigPaths).find(
    (path) => isAbsolute(path) && !isWithin(resolve(), realPathOf(path)),
  );
  if (outsideTarget) return unsupportedFlagMessage(outsideTarget, "Run the command in a folder that holds this path.");

  const [format = "default"] = flagValues(args, ...FORMAT_FLAGS);
  return unsupportedReporterMessage(format, Object.keys(OXLINT_REPORTERS));
}

/** Lints the lowered text of our files, then lints the plain files as the user asked, and merges the two results. */
async function lintWithOxlint(run: MirrorRun): Promise<ToolOutput> {
  const { args, project } = run;
  const ourOutput = await runOnOurFiles(run);
  const ourReport = tryParseJsonReport(ourOutput.stdout);
  if (!ourReport && ourOutput.status === 0) throw new UnreadableReport();
  // A failure without diagnostics means that the config is wrong, or that a part of oxlint is missing.
  if (!ourReport) return ourOutput;
  if (ourOutput.status !== 0 && ourReport.number_of_files > 0 && ourReport.diagnostics.length === 0) return ourOutput;

  const inLoweredText = diagnosticsInOurFiles(ourReport, project);
  const inSources = dropSuppressed(mapDiagnosticsToSources(inLoweredText, OXLINT_RULE_NAMING));
  const warnings = countBySeverity(inSources, "warning");

  const plainFileArgs = editFlags(args, { add: hideFromOxlint(run, project.ourFiles.keys()) });
  // Reading the limits costs another run, and they matter to us only if our files have warnings.
  const { denyWarnings = false, maxWarnings = Infinity } = warnings > 0 ? await readWarningLimits(run) : {};
  const warningsLeft = maxWarnings - warnings;
  const plainOutput = await run.runToolForUser(withMaxWarnings(plainFileArgs, warningsLeft));
  // The user's config or flags may ignore all of our files.
  if (ourReport.number_of_files === 0) return plainOutput;

  const diagnostics = [...inSources, ...unreportedConfigDiagnostics(ourReport, plainOutput.stdout)];
  const errors = countBySeverity(diagnostics, "error");
  const plainReport = plainOutput.stdout.replace(NO_FILES_NOTICE, "");
  const stdout = withOxlintTotals(addToOxlintReport(args, plainReport, diagnostics), {
    warnings,
    errors,
    maxWarnings,
    fileCount: ourReport.number_of_files,
    ruleCount: ourReport.number_of_rules,
  });

  // oxlint fails if it finds no file to lint, but here our files have been linted.
  const plainStatus = NO_FILES_NOTICE.test(plainOutput.stdout) ? 0 : plainOutput.status;
  const ourStatus = errors > 0 || denyWarnings || warningsLeft < 0 ? 1 : 0;
  return { status: plainStatus || ourStatus, stdout, stderr: plainOutput.stderr };
}

/** Runs the user's command on our files alone, so that it changes nothing and prints every diagnostic as JSON. */
function runOnOurFiles(run: MirrorRun): Promise<ToolOutput> {
  const plainFiles = run.project.copied;
  const hidingFlags = hideFromOxlint(run, plainFiles, ["node_modules"]);
  const args = editFlags(run.args, {
    remove: [...FIXING_FLAGS, "--quiet", "--silent"],
    removeWithValue: FORMAT_FLAGS,
    add: ["--format=json", ...hidingFlags],
  });
  return runWithoutSuppressions(run.mirror, () => run.runTool(args));
}

/**
 * Returns the flags that make oxlint skip these files and folders. Imports still lead to them. If the flags are too
 * long for a command line, the patterns go into the mirror's ignore file instead. A disable comment would not do: some
 * rules ignore it, and some report it.
 */
function hideFromOxlint(run: MirrorRun, paths: Iterable<string>, folderNames: string[] = []): string[] {
  const allPaths = run.project.withPathsThroughLinks(paths);
  const scripts = allPaths.filter((path) => SCRIPT_FILE.test(path) && isWithin(resolve(), path));
  const patterns = [...scripts.map(toIgnorePattern), ...folderNames];
  const flags = patterns.map((pattern) => `--ignore-pattern=${pattern}`);

  // An ignore file is the weaker way: one in a subfolder overrules it, and oxlint may not read one given by a path.
  const [ignoreFile = ".eslintignore"] = flagValues(run.args, "--ignore-path");
  if (ignoreFile !== basename(ignoreFile)) return flags;
  const usesFlags = fitsCommandLine(flags);
  // The file is written in either case, which removes the patterns of an earlier call.
  const usersPatterns = tryReadBytes(ignoreFile)?.toString() ?? "";
  run.mirror.write(resolve(ignoreFile), usesFlags ? usersPatterns : [usersPatterns, ...patterns].join("\n"));
  return usesFlags ? flags : [];
}

/** Returns the pattern that matches just this file: `/src/\[id\].ts` for `src/[id].ts`. */
function toIgnorePattern(path: string): string {
  const relativePath = withSlashes(relative("", path));
  return `/${relativePath.replace(/[\\*?[\]{}]/g, "\\$&")}`;
}

/** Returns `undefined` if the output is not a JSON report of the shape that we know. */
function tryParseJsonReport(stdout: string): OxlintReport | undefined {
  try {
    const report = JSON.parse(stdout.replace(NO_FILES_NOTICE, "")) as OxlintReport;
    return report.diagnostics.every(({ labels }) => Array.isArray(labels)) ? report : undefined;
  } catch {
    return undefined;
  }
}

function diagnosticsInOurFiles(report: OxlintReport, project: Project): LinterDiagnostic<OurFile>[] {
  const diagnostics: LinterDiagnostic<OurFile>[] = [];
  for (const diagnostic of report.diagnostics) {
    const file = project.ourFileAt(diagnostic.filename);
    if (file) diagnostics.push(fromOxlintDiagnostic(diagnostic, file));
  }
  return diagnostics;
}

/**
 * Returns the diagnostics in JSON files whose rule the run on the plain files has not reported, such as an error in a
 * tsconfig.json that only our files use.
 */
function unreportedConfigDiagnostics(ourReport: OxlintReport, plainStdout: string): LinterDiagnostic[] {
  const diagnostics: LinterDiagnostic[] = [];
  for (const diagnostic of ourReport.diagnostics) {
    const path = resolve(diagnostic.filename);
    if (!path.endsWith(".json") || plainStdout.includes(diagnostic.code ?? "")) continue;
    // `tryReadText` would drop a byte-order mark, which oxlint counts. An unreadable config has no text to show.
    const text = tryReadBytes(path)?.toString() ?? "";
    diagnostics.push(fromOxlintDiagnostic(diagnostic, { path, source: text, text }));
  }
  return diagnostics;
}

/** Asks oxlint for the limits in its config. The user's flags override those. */
async function readWarningLimits({ args, runTool }: MirrorRun): Promise<WarningLimits> {
  const configFlags = flagValues(args, "-c", "--config").flatMap((path) => ["--config", path]);
  const { stdout } = await runTool([...configFlags, "--print-config"]);
  const config = JSON.parse(stdout) as { options?: WarningLimits };
  const limits = { ...config.options };
  if (hasFlag(args, ["--deny-warnings"])) limits.denyWarnings = true;
  const [maxWarnings] = flagValues(args, "--max-warnings");
  if (maxWarnings) limits.maxWarnings = Number(maxWarnings);
  return limits;
}

/** Sets `--max-warnings` to `limit`, or to 0 if that is negative. With `Infinity`, the arguments stay as they are. */
function withMaxWarnings(args: string[], limit: number): string[] {
  const flag = `--max-warnings=${Math.max(0, limit)}`;
  return limit < Infinity ? editFlags(args, { removeWithValue: ["--max-warnings"], add: [flag] }) : args;
}

/** Adds `diagnostics` to a report in the user's format, apart from those that `--quiet` or `--silent` hides. */
function addToOxlintReport(args: string[], report: string, diagnostics: LinterDiagnostic[]): string {
  const [format = guessFormatOf(report)] = flagValues(args, ...FORMAT_FLAGS);
  let shown = diagnostics;
  if (hasFlag(args, ["--silent"])) shown = [];
  else if (hasFlag(args, ["--quiet"])) shown = diagnostics.filter(({ severity }) => severity === "error");
  const positioned = shown.map((diagnostic) => withPositions(diagnostic, countBytes));
  return OXLINT_REPORTERS[format]!(report || (EMPTY_REPORTS[format] ?? ""), positioned);
}

/** Without `--format`, oxlint picks a format by its environment. Of those it may pick, only `agent` has no summary. */
function guessFormatOf(report: string): string {
  if (!/^Finished in/m.test(report)) return "agent";
  return process.env.GITHUB_ACTIONS === "true" ? "github" : "default";
}
