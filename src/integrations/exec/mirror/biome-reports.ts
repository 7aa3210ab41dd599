// Adds the diagnostics of our files to Biome's output, as Biome would print them.
import { resolve } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { displayName } from "../../shared/paths.ts";
import { plural } from "../../shared/plural.ts";
import { flagValues, hasFlag } from "./arguments.ts";
import { reporterOf } from "./biome-arguments.ts";
import type { LinterDiagnostic } from "./diagnostics.ts";
import { unreadableReport } from "./failures.ts";
import { linterPositionAt } from "./positions.ts";
import {
  annotationRangeOf,
  countBySeverity,
  formatCodeFrame,
  formatGitHubAnnotation,
  formatLocation,
  jsonReporter,
  listReporter,
  SHARED_REPORTERS,
  type PositionedDiagnostic,
  type Reporter,
} from "./reports.ts";
import type { ToolOutput } from "./tool.ts";

/** The most severe comes first. */
const SEVERITIES = ["error", "warning", "info"] as const;
const SEVERITY_SYMBOLS = { error: "×", warning: "!", info: "i" };
const DEFAULT_MAX_DIAGNOSTICS = 20;
const HEADING_WIDTH = 100;

interface BiomeJsonReport {
  summary: Record<string, number>;
  diagnostics: object[];
}

/** Biome counts columns in code points. */
export const countCodePoints = (text: string): number => [...text].length;

const formatHeading = (title: string): string => `${title} `.padEnd(HEADING_WIDTH, "━");

function formatLocationOrPath(diagnostic: PositionedDiagnostic): string {
  return diagnostic.span ? formatLocation(diagnostic) : diagnostic.name;
}

/** Formats for the default reporter: a heading, the message and the notes, each with a code frame if it has a span. */
function formatBiomeEntry(diagnostic: PositionedDiagnostic): string {
  const { file, rule, severity, message, span, notes } = diagnostic;
  const paragraphs = [formatHeading(`${formatLocationOrPath(diagnostic)} ${rule}`)];
  paragraphs.push(`  ${SEVERITY_SYMBOLS[severity]} ${message}`);
  if (span) paragraphs.push(formatCodeFrame(file.source, span));
  for (const note of notes) {
    paragraphs.push(`  i ${note.text ?? ""}`);
    if (note.span) paragraphs.push(formatCodeFrame(file.source, note.span));
  }
  return `${paragraphs.join("\n\n")}\n\n`;
}

function formatConciseEntry(diagnostic: PositionedDiagnostic): string {
  const { severity, rule, message } = diagnostic;
  return `${SEVERITY_SYMBOLS[severity]} ${formatLocationOrPath(diagnostic)}: ${rule}: ${message}`;
}

function formatBiomeAnnotation(diagnostic: PositionedDiagnostic): string {
  const { severity, rule, name, message } = diagnostic;
  return formatGitHubAnnotation(severity, { title: rule, file: name, ...annotationRangeOf(diagnostic) }, message);
}

function addToBiomeJson(report: BiomeJsonReport, diagnostics: PositionedDiagnostic[]): void {
  for (const severity of SEVERITIES) report.summary[`${severity}s`]! += countBySeverity(diagnostics, severity);
  for (const { severity, message, rule, name, start, end, notes, file } of diagnostics) {
    const positionAt = (offset: number): object => linterPositionAt(file.source, offset, countCodePoints);
    const advices: object[] = [];
    for (const { text, span } of notes) {
      if (span) advices.push({ start: positionAt(span.start), end: positionAt(span.end), text });
    }
    report.diagnostics.push({ severity, message, category: rule, location: { path: name, start, end }, advices });
  }
}

const addToJsonReport = jsonReporter(({ summary }) => summary !== undefined, addToBiomeJson);

/** The keys are the values of `--reporter` that we support. */
export const BIOME_REPORTERS: Record<string, Reporter> = {
  ...SHARED_REPORTERS,
  default: listReporter(formatBiomeEntry),
  concise: listReporter(formatConciseEntry),
  github: listReporter(formatBiomeAnnotation),
  json: addToJsonReport,
  "json-pretty": addToJsonReport,
};

/** Adds `diagnostics` to a report in the format of `reporter`, with the paths as that reporter prints them. */
function addToReport(reporter: string, report: string, diagnostics: PositionedDiagnostic[]): string {
  const renamed = diagnostics.map((diagnostic) => ({
    ...diagnostic,
    name: pathForReporter(reporter, diagnostic.name),
  }));
  const withOurs = BIOME_REPORTERS[reporter]!(report, renamed);
  if (withOurs === undefined) throw unreadableReport("Biome", { status: 0, stdout: report, stderr: "" });
  return withOurs;
}

/** We have the path from the GitHub reporter, where some versions of Biome print absolute paths. */
function pathForReporter(reporter: string, gitHubPath: string): string {
  if (reporter === "github") return gitHubPath;
  const absolutePath = resolve(gitHubPath);
  return reporter === "sarif" ? absolutePath : displayName(absolutePath);
}

/**
 * Merges the results of two runs of Biome. `output` is from the user's command, in which our files had
 * stand-ins. `diagnostics` are those of our files. They are added to the report, to its totals and to the exit status.
 */
export function addToBiomeOutput(args: string[], output: ToolOutput, diagnostics: PositionedDiagnostic[]): ToolOutput {
  const { status, stdout, stderr } = withFailureIfDue(args, output, diagnostics);
  const reporter = reporterOf(args);
  const isTerminalReport = reporter === "default" || reporter === "concise";
  if (!isTerminalReport) return { status, stdout: addToReport(reporter, stdout, diagnostics), stderr };

  const shown = limitDiagnostics(args, diagnostics);
  const overLimitCount = diagnostics.length - shown.length;
  // Which stream has the summary depends on Biome's version, so we try both. Only the one that has it gets the totals.
  const stdoutWithTotals = withBiomeTotals(stdout, diagnostics, overLimitCount);
  const stderrWithTotals = withBiomeTotals(stderr, diagnostics, overLimitCount);
  // On GitHub Actions, `biome ci` prints annotations as well as its usual report.
  const printsAnnotations = args[0] === "ci" && process.env.GITHUB_ACTIONS === "true";
  return {
    status,
    stdout: printsAnnotations ? addToReport("github", stdoutWithTotals, diagnostics) : stdoutWithTotals,
    stderr: addToReport(reporter, stderrWithTotals, shown),
  };
}

/** If the run has passed but `diagnostics` must fail it, sets the status and adds Biome's closing message. */
function withFailureIfDue(args: string[], output: ToolOutput, diagnostics: PositionedDiagnostic[]): ToolOutput {
  const hasErrors = countBySeverity(diagnostics, "error") > 0;
  const hasFatalWarnings = countBySeverity(diagnostics, "warning") > 0 && hasFlag(args, ["--error-on-warnings"]);
  const mustFail = hasErrors || hasFatalWarnings;
  if (output.status !== 0 || !mustFail) return output;
  const reason = `Some ${hasErrors ? "errors" : "warnings"} were emitted while running checks.`;
  const closingMessage = `${formatHeading(args[0]!)}\n\n  × ${reason}\n  \n\n`;
  return { status: 1, stdout: output.stdout, stderr: output.stderr + closingMessage };
}

/**
 * Applies `--max-diagnostics` to the diagnostics of our files: the least severe go, and the rest keep their order.
 * Biome's own entries do not count here. Biome has limited those itself, so a report may have twice the limit.
 */
export function limitDiagnostics<Diagnostic extends LinterDiagnostic>(
  args: string[],
  diagnostics: Diagnostic[],
): Diagnostic[] {
  const [givenLimit] = flagValues(args, "--max-diagnostics");
  const limit = givenLimit === "none" ? Infinity : Number(givenLimit ?? DEFAULT_MAX_DIAGNOSTICS);
  const mostSevereFirst = SEVERITIES.flatMap((severity) =>
    diagnostics.filter((diagnostic) => diagnostic.severity === severity),
  );
  const shown = new Set(mostSevereFirst.slice(0, limit));
  return diagnostics.filter((diagnostic) => shown.has(diagnostic));
}

/**
 * Replaces the lines like "Found 2 errors.", which follow "Checked 3 files", by totals that include `diagnostics`.
 * Output without a "Checked" line gets no totals. `overLimitCount` is how many `--max-diagnostics` has left out.
 */
function withBiomeTotals(output: string, diagnostics: PositionedDiagnostic[], overLimitCount: number): string {
  const lines = output.split("\n");
  const uncoloredLines = lines.map(stripVTControlCharacters);

  const totalLines: string[] = [];
  for (const severity of SEVERITIES) {
    const total = readBiomeTotal(uncoloredLines, severity) + countBySeverity(diagnostics, severity);
    if (total > 0) totalLines.push(`Found ${plural(total, severity)}.`);
  }
  const limitNotice = `Diagnostics not shown in files with the syntax: ${overLimitCount}. Use --max-diagnostics to see more.`;

  const newLines: string[] = [];
  for (const [index, line] of lines.entries()) {
    const uncolored = uncoloredLines[index]!;
    if (/^Checked \d+ file/.test(uncolored)) {
      if (overLimitCount > 0) newLines.push(limitNotice);
      newLines.push(line, ...totalLines);
    } else if (!/^Found \d+ (error|warning|info)/.test(uncolored)) {
      newLines.push(line);
    }
  }
  return newLines.join("\n");
}

/** Returns the number in a line like "Found 2 errors.", or 0 if there is none for this severity. */
export function readBiomeTotal(lines: string[], severity: string): number {
  const pattern = new RegExp(`^Found \\d+ ${severity}s?\\.$`);
  const totalLine = lines.find((line) => pattern.test(line));
  return totalLine ? Number(totalLine.split(" ")[1]) : 0;
}
