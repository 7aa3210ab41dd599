// Adds the diagnostics of our files to oxlint's output, as oxlint would print them.
import { plural } from "../../shared/plural.ts";
import { flagValues, hasFlag } from "./arguments.ts";
import type { LinterDiagnostic } from "./diagnostics.ts";
import { unreadableReport } from "./failures.ts";
import { REPORTER_FLAGS } from "./oxlint-arguments.ts";
import { countBytes, isOxlintReport, labeledSpansOf, toOxlintDiagnostic } from "./oxlint-json.ts";
import {
  annotationRangeOf,
  formatCodeFrame,
  formatGitHubAnnotation,
  formatLocation,
  jsonReporter,
  listReporter,
  SHARED_REPORTERS,
  withPositions,
  type PositionedDiagnostic,
  type Reporter,
} from "./reports.ts";
import type { ToolOutput } from "./tool.ts";

export const NO_FILES_NOTICE = /^No files found to lint.*\n/m;

/** Formats for the default reporter: the message, a code frame for each span, and the help. */
function formatOxlintEntry(diagnostic: PositionedDiagnostic): string {
  const { file, severity, rule, message, help } = diagnostic;
  const symbol = severity === "error" ? "x" : "!";
  const rulePrefix = rule ? `${rule}: ` : "";
  const frames = labeledSpansOf(diagnostic).map(({ span, text }) => formatCodeFrame(file.source, span, text));
  const lines = [
    `\n  ${symbol} ${rulePrefix}${message}`,
    `   ,-[${formatLocation(diagnostic)}]`,
    ...frames,
    "   `----",
  ];
  if (help) lines.push(`  help: ${help}`);
  return lines.join("\n");
}

/** Returns one line, such as `a.ts:1:2: error eslint(rule): Message help: Advice`. */
function formatAgentEntry(diagnostic: PositionedDiagnostic): string {
  const { severity, rule, message, help } = diagnostic;
  const severityAndRule = `${severity} ${rule}`.trim();
  const helpSuffix = help ? ` help: ${help}` : "";
  const entry = `${formatLocation(diagnostic)}: ${severityAndRule}: ${message}${helpSuffix}`;
  return entry.replace(/\s*\n\s*/g, " ");
}

function formatOxlintAnnotation(diagnostic: PositionedDiagnostic): string {
  const { severity, name, rule, message } = diagnostic;
  const properties = { file: name, ...annotationRangeOf(diagnostic), title: rule || "oxlint" };
  return formatGitHubAnnotation(severity, properties, `${formatLocation(diagnostic)}: ${message}`);
}

/** Returns a line such as `a.ts:1:2: Message [Error/eslint(rule)]`. */
function formatUnixEntry(diagnostic: PositionedDiagnostic): string {
  const { severity, rule, message } = diagnostic;
  const level = severity === "error" ? "Error" : "Warning";
  const ruleSuffix = rule ? `/${rule}` : "";
  return `${formatLocation(diagnostic)}: ${message} [${level}${ruleSuffix}]`;
}

const addUnixEntries = listReporter(formatUnixEntry);

/** The `unix` format ends with a line like "2 problems", unless there are none. */
function addToUnixReport(report: string, diagnostics: PositionedDiagnostic[]): string {
  const summary = /\n(\d+) problems?\n/.exec(report);
  const total = Number(summary?.[1] ?? 0) + diagnostics.length;
  if (total === 0) return report;
  const withoutSummary = report.slice(0, summary?.index);
  const printedLater = summary ? report.slice(summary.index + summary[0].length) : "";
  return `${addUnixEntries(withoutSummary, diagnostics)}\n${plural(total, "problem")}\n${printedLater}`;
}

/** The keys are the values of `--format` that we support. */
export const OXLINT_REPORTERS: Record<string, Reporter> = {
  ...SHARED_REPORTERS,
  default: listReporter(formatOxlintEntry),
  agent: listReporter(formatAgentEntry),
  github: listReporter(formatOxlintAnnotation),
  json: jsonReporter(isOxlintReport, (report, diagnostics) => {
    report.diagnostics.push(...diagnostics.map(toOxlintDiagnostic));
  }),
  unix: addToUnixReport,
};

/** If all files are ours, oxlint has none to lint and prints no report. Our diagnostics are then added to these. */
const EMPTY_REPORTS: Record<string, string> = {
  gitlab: "[]",
  checkstyle: '<?xml version="1.0" encoding="utf-8"?><checkstyle version="4.3"></checkstyle>\n',
  sarif: JSON.stringify({ version: "2.1.0", runs: [{ tool: { driver: { name: "oxlint" } }, results: [] }] }),
};

/** Adds `diagnostics` to a report in the user's format, apart from those that `--quiet` or `--silent` hides. */
export function addToOxlintReport(
  args: string[],
  output: ToolOutput,
  diagnostics: LinterDiagnostic[],
  hadNoFiles: boolean,
): string {
  const report = hadNoFiles ? output.stdout.replace(NO_FILES_NOTICE, "") : output.stdout;
  const [format = guessFormatOf(report)] = flagValues(args, ...REPORTER_FLAGS);
  let shown = diagnostics;
  if (hasFlag(args, ["--silent"])) shown = [];
  else if (hasFlag(args, ["--quiet"])) shown = diagnostics.filter(({ severity }) => severity === "error");
  const positioned = shown.map((diagnostic) => withPositions(diagnostic, countBytes));
  const emptyReport = hadNoFiles ? (EMPTY_REPORTS[format] ?? "") : "";
  const withOurs = OXLINT_REPORTERS[format]!(report + emptyReport, positioned);
  if (withOurs === undefined) throw unreadableReport("oxlint", output);
  return withOurs;
}

/** Without `--format`, oxlint picks a format by its environment. Of those it may pick, only `agent` has no summary. */
function guessFormatOf(report: string): string {
  if (!/^Finished in/m.test(report)) return "agent";
  return process.env.GITHUB_ACTIONS === "true" ? "github" : "default";
}

/** The diagnostics of our files, the user's limit on warnings, and the files and rules of the whole run. */
interface OurFilesTotals {
  warnings: number;
  errors: number;
  maxWarnings: number;
  fileCount: number;
  ruleCount: number | null;
}

/** Matches "Found 1 warning and 2 errors.", and the line on `--max-warnings` that may follow. */
const FOUND_LINES = /^Found (?<warnings>\d+) warnings? and (?<errors>\d+) errors?\.\n(?<exceeded>Exceeded max.*\n)?/m;
/** Matches "Finished in 5ms on 2 files with 90 rules using 4 threads." */
const FINISHED_LINE = /^(?<start>Finished in \S+ on )\d+ files?.*(?<end> using .*\n)/m;

/** Adds our files and their diagnostics to the numbers in a report's summary, if its format has one. */
export function withOxlintTotals(report: string, ours: OurFilesTotals): string {
  const finished = FINISHED_LINE.exec(report);
  // A JSON report has a count of files, but none of diagnostics.
  if (!finished) return report.replace(/(?<="number_of_files": ?)\d+/, String(ours.fileCount));
  const found = FOUND_LINES.exec(report);
  const warnings = ours.warnings + Number(found?.groups!.warnings ?? 0);
  const errors = ours.errors + Number(found?.groups!.errors ?? 0);

  const entries = report.slice(0, (found ?? finished).index).trimEnd();
  let result = "";
  if (entries) result = `${entries}\n\n`;
  else if (warnings + errors > 0) result = "\n";

  result += `Found ${plural(warnings, "warning")} and ${plural(errors, "error")}.\n`;
  const hasTooManyWarnings = warnings > ours.maxWarnings || found?.groups!.exceeded !== undefined;
  if (hasTooManyWarnings) result += `Exceeded maximum number of warnings. Found ${warnings}.\n`;
  // Whatever oxlint has printed between the two lines stays.
  if (found) result += report.slice(found.index + found[0].length, finished.index);

  const { start, end } = finished.groups!;
  const withRules = ours.ruleCount === null ? "" : ` with ${ours.ruleCount} rules`;
  const printedLater = report.slice(finished.index + finished[0].length);
  return `${result}${start}${plural(ours.fileCount, "file")}${withRules}${end}${printedLater}`;
}
