// Runs oxlint in the mirror. `runOxlint` has the steps.
import { basename, isAbsolute, resolve } from "node:path";
import { tryReadBytes } from "../../../hosts/files.ts";
import { pathInWorkingFolder, realPathOf, withRealFolder, withSlashes } from "../../shared/paths.ts";
import { editFlags, findFlag, fitsCommandLine, flagValues, hasFlag } from "./arguments.ts";
import { mapDiagnosticsToSources, type LinterDiagnostic, type RuleNaming } from "./diagnostics.ts";
import { abnormalEnd, missedTargets, unplacedFinding, unreadableReport } from "./failures.ts";
import type { OurFile } from "./our-file.ts";
import {
  FIXING_FLAGS,
  oxlintPathsIn,
  readOnlyOxlintArgs,
  REPORTER_FLAGS,
  SUPPRESSING_FLAGS,
} from "./oxlint-arguments.ts";
import { findOxlintReport, fromOxlintDiagnostic, type OxlintReport } from "./oxlint-json.ts";
import { listOxlintTargets, readOxlintOptions, type OxlintOptions } from "./oxlint-listing.ts";
import { addToOxlintReport, NO_FILES_NOTICE, OXLINT_REPORTERS, withOxlintTotals } from "./oxlint-reports.ts";
import { dropSuppressed, SUPPRESSIONS_FILE, withSuppressions } from "./oxlint-suppressions.ts";
import type { Project } from "./project.ts";
import { countBySeverity } from "./reports.ts";
import type { MirroredTool, MirrorRun, ToolOutput } from "./tool.ts";
import { unsupportedFlagMessage, unsupportedReporterMessage } from "./unsupported.ts";

const FLAGS_THAT_LINT_NO_FILE = ["--init", "--rules", "--print-config", "-h", "--help", "-V", "--version"];

export const OXLINT_RULE_NAMING: RuleNaming = {
  // `eslint(no-debugger)` becomes `no-debugger`, and `plugin(rule)` becomes `plugin/rule`.
  toEslintRule: (rule) => rule.replace(/^eslint\((.*)\)$/, "$1").replace(/\((.*)\)$/, "/$1"),
  // oxlint reports a syntax error without a rule.
  parseRule: "",
};

export const mirroredOxlint: MirroredTool = {
  style: "oxlint",
  host: { name: "oxlint", packageName: "oxlint" },
  runsUserCode: true,
  actionsOf: (args) => ({ lints: !hasFlag(args, FLAGS_THAT_LINT_NO_FILE), writes: hasFlag(args, FIXING_FLAGS) }),
  explainUnsupported: explainUnsupportedByOxlint,
  forceColors: (args) => ({ args, env: { FORCE_COLOR: "1" } }),
  list: listOxlintTargets,
  run: runOxlint,
};

function explainUnsupportedByOxlint(args: string[]): string | undefined {
  const suppressionFlag = findFlag(args, SUPPRESSING_FLAGS);
  if (suppressionFlag) {
    const advice = `Run it without exec for the other files, and count for ours in ${SUPPRESSIONS_FILE} by hand.`;
    return unsupportedFlagMessage(suppressionFlag, advice);
  }
  if (hasFlag(args, ["--debug"])) return unsupportedFlagMessage("--debug");

  // These values of `--no-ignore` would undo `hideOurTargets`, which also cannot hide a file outside this folder.
  const noIgnore = args.find((arg) => /^--no-ignore($|=.*(cli|all))/.test(arg));
  if (noIgnore) return unsupportedFlagMessage(noIgnore, "Use --no-ignore=vcs,config.");
  const outsideTarget = oxlintPathsIn(args).find(
    (path) => isAbsolute(path) && pathInWorkingFolder(realPathOf(path)) === undefined,
  );
  if (outsideTarget) return unsupportedFlagMessage(outsideTarget, "Run the command in a folder that holds this path.");

  const [format = "default"] = flagValues(args, ...REPORTER_FLAGS);
  return unsupportedReporterMessage(format, Object.keys(OXLINT_REPORTERS));
}

/** Lints all targets to learn the diagnostics in our files, then the plain ones as the user asked, and merges the two. */
async function runOxlint(run: MirrorRun): Promise<ToolOutput> {
  const { args, project } = run;
  // If our files are only imported, oxlint reports nothing in them, and one run is enough.
  if (project.ourTargets.size === 0) return runForUser(run, args);

  const fullReport = await withSuppressions(run.mirror, "none", () => lintAllTargets(run));
  const inLoweredText = diagnosticsInOurFiles(fullReport, project);
  const inSources = await dropSuppressed(mapDiagnosticsToSources(inLoweredText, OXLINT_RULE_NAMING), run.mirror, () =>
    lintAllTargets(run),
  );
  const warnings = countBySeverity(inSources, "warning");

  // Reading the limits costs another run, and they matter to us only if our files have warnings.
  const { denyWarnings = false, maxWarnings = Infinity } = warnings > 0 ? await readWarningLimits(run) : {};
  const warningsLeft = maxWarnings - warnings;
  const plainFileArgs = editFlags(args, { add: hideOurTargets(run) });
  const plainOutput = await runForUser(run, withMaxWarnings(plainFileArgs, warningsLeft));
  // An error without a file, such as "Failed to open file", is left to this run.
  const unplaced = fullReport.diagnostics.find(({ filename, severity }) => !filename && severity === "error");
  if (unplaced && plainOutput.status === 0) throw unplacedFinding("oxlint", unplaced.message);
  const hadNoFiles = foundNoFiles(run, fullReport, plainOutput);

  const diagnostics = [...inSources, ...unreportedConfigDiagnostics(fullReport, plainOutput.stdout)];
  const errors = countBySeverity(diagnostics, "error");
  const stdout = withOxlintTotals(addToOxlintReport(args, plainOutput, diagnostics, hadNoFiles), {
    warnings,
    errors,
    maxWarnings,
    fileCount: fullReport.number_of_files,
    ruleCount: fullReport.number_of_rules,
  });

  // oxlint fails if it finds no file to lint, but here our files have been linted.
  const plainStatus = hadNoFiles ? 0 : plainOutput.status;
  const ourStatus = errors > 0 || denyWarnings || warningsLeft < 0 ? 1 : 0;
  return { status: plainStatus || ourStatus, stdout, stderr: plainOutput.stderr };
}

/** Whether hiding our targets has left oxlint nothing to lint. Some versions then print a notice, and others nothing. */
function foundNoFiles({ project }: MirrorRun, fullReport: OxlintReport, { stdout }: ToolOutput): boolean {
  const hiddenCount = [...project.ourTargets.values()].flat().length;
  return fullReport.number_of_files <= hiddenCount && (stdout === "" || NO_FILES_NOTICE.test(stdout));
}

/** Runs the user's command so that it changes nothing. Throws unless the report accounts for the run. */
async function lintAllTargets({ args, listing, runTool }: MirrorRun): Promise<OxlintReport> {
  const output = await runTool(readOnlyOxlintArgs(args, ["--format=json"]));
  const report = findOxlintReport(output.stdout);
  if (!report) throw unreadableReport("oxlint", output);
  if (report.number_of_files < listing.count!) {
    throw missedTargets("oxlint", `it lints ${report.number_of_files} of ${listing.count}`);
  }
  // A failure without diagnostics means that a part of oxlint is missing, or has crashed.
  const isExplained = output.status === 0 || (output.status === 1 && report.diagnostics.length > 0);
  if (!isExplained) throw abnormalEnd("oxlint", output);
  return report;
}

async function runForUser(run: MirrorRun, args: string[]): Promise<ToolOutput> {
  const output = await run.runToolForUser(args);
  const failsWithoutReport = output.status === 1 && output.stdout === "" && !hasFlag(args, ["--quiet", "--silent"]);
  if (output.status > 1 || failsWithoutReport) throw abnormalEnd("oxlint", output);
  return output;
}

/**
 * Returns the flags that make oxlint skip our targets. Imports still lead to them. If the flags are too long for a
 * command line, the patterns go into the mirror's ignore file instead. A disable comment would not do: some rules
 * ignore it, and some report it.
 */
function hideOurTargets({ args, mirror, project }: MirrorRun): string[] {
  // An absolute argument has lost its links on the way into the mirror, so the real path counts too.
  const paths = new Set([...project.ourTargets].flatMap(([{ path }, listedPaths]) => [path, ...listedPaths]));
  const relativePaths = [...paths].flatMap((path) => pathInWorkingFolder(path) ?? []);
  const patterns = [...new Set(relativePaths)].map(toIgnorePattern);
  const flags = patterns.map((pattern) => `--ignore-pattern=${pattern}`);

  // An ignore file is the weaker way: one in a subfolder overrules it, and oxlint may not read one given by a path.
  const [ignoreFile = ".eslintignore"] = flagValues(args, "--ignore-path");
  if (fitsCommandLine(flags) || ignoreFile !== basename(ignoreFile)) return flags;
  const usersPatterns = tryReadBytes(ignoreFile)?.toString() ?? "";
  mirror.write(withRealFolder(resolve(ignoreFile)), [usersPatterns, ...patterns].join("\n"));
  return [];
}

/** Returns the pattern that matches just this file: `/src/\[id\].ts` for `src/[id].ts`. */
function toIgnorePattern(relativePath: string): string {
  return `/${withSlashes(relativePath).replace(/[\\*?[\]{}]/g, "\\$&")}`;
}

/** The user's own run reports on the plain files. Throws for a diagnostic in a file that is not in the project. */
function diagnosticsInOurFiles(report: OxlintReport, project: Project): LinterDiagnostic<OurFile>[] {
  return report.diagnostics.flatMap((diagnostic) => {
    const { filename, message } = diagnostic;
    if (!filename) return [];
    const file = project.ourFileAt(filename);
    if (file) return fromOxlintDiagnostic(diagnostic, file);
    if (project.hasPlainFileAt(filename) || filename.endsWith(".json")) return [];
    throw unplacedFinding("oxlint", `${filename}: ${message}`);
  });
}

/**
 * Returns the diagnostics in JSON files whose rule the run on the plain files has not reported, such as an error in a
 * tsconfig.json that only our files use.
 */
function unreportedConfigDiagnostics(fullReport: OxlintReport, plainStdout: string): LinterDiagnostic[] {
  const diagnostics: LinterDiagnostic[] = [];
  for (const diagnostic of fullReport.diagnostics) {
    const path = resolve(diagnostic.filename ?? "");
    if (!path.endsWith(".json") || plainStdout.includes(diagnostic.code ?? "")) continue;
    // `tryReadText` would drop a byte-order mark, which oxlint counts. An unreadable config has no text to show.
    const text = tryReadBytes(path)?.toString() ?? "";
    diagnostics.push(fromOxlintDiagnostic(diagnostic, { path, source: text, text }));
  }
  return diagnostics;
}

/** The user's flags override the limits in the config. */
async function readWarningLimits(run: MirrorRun): Promise<OxlintOptions> {
  const { args } = run;
  const limits = await readOxlintOptions(run);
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
