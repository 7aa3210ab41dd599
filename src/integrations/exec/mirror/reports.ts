// Adds the diagnostics of our files to a linter's report. This file has the formats and the helpers that oxlint and
// Biome share.
import { createHash } from "node:crypto";
import { codeFrameColumns } from "#code-frame";
import { groupBy } from "../../../collections.ts";
import { applyEdits, Lines, withoutBom, type Span } from "../../../text/index.ts";
import type { LinterDiagnostic } from "./diagnostics.ts";
import { findJson } from "./json-in-output.ts";
import { linterPositionAt, type CountColumns, type LinterPosition } from "./positions.ts";

/** A diagnostic with its lines and columns in the source, as the tool counts them. */
export interface PositionedDiagnostic extends LinterDiagnostic {
  start: LinterPosition;
  end: LinterPosition;
}

/** Returns a tool's report in one format with `diagnostics` added, or `undefined` if the report is not complete. */
export type Reporter = (report: string, diagnostics: PositionedDiagnostic[]) => string | undefined;

/** A code frame underlines at most this many lines of a span. */
const MAX_UNDERLINED_LINES = 4;

/** A diagnostic about the whole file gets the start of the file. */
export function withPositions(diagnostic: LinterDiagnostic, countColumns: CountColumns): PositionedDiagnostic {
  const { start, end } = diagnostic.span ?? { start: 0, end: 0 };
  const { source } = diagnostic.file;
  return {
    ...diagnostic,
    start: linterPositionAt(source, start, countColumns),
    end: linterPositionAt(source, end, countColumns),
  };
}

export function countBySeverity(diagnostics: LinterDiagnostic[], severity: LinterDiagnostic["severity"]): number {
  return diagnostics.filter((diagnostic) => diagnostic.severity === severity).length;
}

export const formatLocation = ({ name, start }: PositionedDiagnostic): string =>
  `${name}:${start.line}:${start.column}`;

/** Returns an indented code frame that underlines a span of `source`. */
export function formatCodeFrame(source: string, span: Span, label?: string): string {
  const lines = new Lines(source);
  const start = lines.positionAt(span.start);
  // `start.line` counts from 1, and `lines.starts` from 0.
  const firstOmittedOffset = lines.starts[start.line - 1 + MAX_UNDERLINED_LINES] ?? Infinity;
  const end = lines.positionAt(Math.min(span.end, firstOmittedOffset - 1));
  const location = { start: { ...start, column: start.column + 1 }, end: { ...end, column: end.column + 1 } };
  const frame = codeFrameColumns(withoutBom(source), location, { linesAbove: 1, linesBelow: 1, message: label });
  return frame.replace(/^/gm, "  ");
}

/** Makes the reporter for a format that lists entries. Ours go first, since a summary may follow the tool's own. */
export function listReporter(formatEntry: (diagnostic: PositionedDiagnostic) => string): Reporter {
  return (report, diagnostics) => {
    const entries = diagnostics.map((diagnostic) => `${formatEntry(diagnostic)}\n`);
    return entries.join("") + report;
  };
}

/**
 * Makes the reporter for a JSON format. `isReport` tells the report from what a plugin may have printed, and `addTo`
 * changes it. Its indentation stays, and so does the text around it.
 */
export function jsonReporter<Report>(
  isReport: (value: Report) => boolean,
  addTo: (report: Report, diagnostics: PositionedDiagnostic[]) => void,
): Reporter {
  return (output, diagnostics) => {
    const report = findJson(output, isReport);
    if (!report) return undefined;
    addTo(report.value, diagnostics);
    const indentOfSecondLine = /^.\n([ \t]+)/.exec(output.slice(report.start))?.[1];
    return applyEdits(output, [{ ...report, text: JSON.stringify(report.value, null, indentOfSecondLine) }]);
  };
}

export const escapeGitHubProperty = (text: string): string => text.replace(/[%\r\n:,]/g, encodeURIComponent);

/** Returns a command for GitHub Actions, like `::error file=a.ts,line=1::text`. `properties` keep their order. */
export function formatGitHubAnnotation(
  severity: LinterDiagnostic["severity"],
  properties: Record<string, string | number>,
  text: string,
): string {
  const level = severity === "info" ? "notice" : severity;
  const pairs = Object.entries(properties).map(([key, value]) => `${key}=${escapeGitHubProperty(String(value))}`);
  const escapedText = text.replace(/[%\r\n]/g, encodeURIComponent);
  return `::${level} ${pairs.join(",")}::${escapedText}`;
}

/** Returns the properties of a GitHub annotation that give its position. */
export function annotationRangeOf({ start, end }: PositionedDiagnostic): Record<string, number> {
  return { line: start.line, endLine: end.line, col: start.column, endColumn: end.column };
}

const GITLAB_SEVERITIES = { error: "critical", warning: "major", info: "minor" };

function addToGitLabReport(report: object[], diagnostics: PositionedDiagnostic[]): void {
  const occurrences = new Map<string, number>();
  for (const { name, rule, severity, message, start, end } of diagnostics) {
    // GitLab follows a diagnostic from commit to commit by its fingerprint. So that must not depend on the position,
    // and equal diagnostics are numbered instead.
    const key = [name, rule, message].join();
    const occurrence = (occurrences.get(key) ?? 0) + 1;
    occurrences.set(key, occurrence);
    report.push({
      description: message,
      check_name: rule,
      fingerprint: createHash("sha256").update(`${key} ${occurrence}`).digest("hex").slice(0, 16),
      severity: GITLAB_SEVERITIES[severity],
      location: { path: name, lines: { begin: start.line, end: end.line } },
    });
  }
}

function addToSarifReport(report: { runs: [{ results?: object[] }] }, diagnostics: PositionedDiagnostic[]): void {
  const [run] = report.runs;
  for (const { name, rule, severity, message, start, end } of diagnostics) {
    const region = { startLine: start.line, startColumn: start.column, endLine: end.line, endColumn: end.column };
    run.results ??= [];
    run.results.push({
      ruleId: rule || undefined,
      level: severity === "info" ? "note" : severity,
      message: { text: message },
      locations: [{ physicalLocation: { artifactLocation: { uri: name }, region } }],
    });
  }
}

const XML_ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&apos;" };
export const escapeXml = (text: string): string => text.replace(/[&<>"']/g, (character) => XML_ENTITIES[character]!);

function formatCheckstyleError({ rule, severity, message, start }: PositionedDiagnostic): string {
  const attributes = `severity="${severity}" message="${escapeXml(message)}" source="${escapeXml(rule)}"`;
  return `    <error line="${start.line}" column="${start.column}" ${attributes} />\n`;
}

function addToCheckstyleReport(report: string, diagnostics: PositionedDiagnostic[]): string | undefined {
  if (!report.includes("</checkstyle>")) return undefined;
  let fileElements = "";
  for (const [name, fileDiagnostics] of groupBy(diagnostics, (diagnostic) => diagnostic.name)) {
    const errors = fileDiagnostics.map(formatCheckstyleError).join("");
    fileElements += `  <file name="${escapeXml(name)}">\n${errors}  </file>\n`;
  }
  return report.replace("</checkstyle>", (closingTag) => fileElements + closingTag);
}

export const SHARED_REPORTERS: Record<string, Reporter> = {
  gitlab: jsonReporter(Array.isArray, addToGitLabReport),
  sarif: jsonReporter(({ runs }) => Array.isArray(runs), addToSarifReport),
  checkstyle: addToCheckstyleReport,
};
