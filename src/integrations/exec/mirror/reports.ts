// Adds findings to a linter's report, in the formats that oxlint and Biome share.
import { createHash } from "node:crypto";
import { codeFrameColumns } from "#code-frame";
import { Lines, withoutBom, type Span } from "../../../text/index.ts";
import type { LinterFinding } from "./diagnostics.ts";
import { placeIn, type LineAndColumn } from "./positions.ts";

/** A finding with its place in the tool's own count, from 1. */
export type PrintedFinding = LinterFinding & Record<"start" | "end", LineAndColumn>;

/** Gives the report with the findings in it. */
export type Reporter = (report: string, findings: PrintedFinding[]) => string;

export function printed(finding: LinterFinding, measure: (text: string) => number): PrintedFinding {
  const { start, end } = finding.span ?? { start: 0, end: 0 };
  const { source } = finding.file;
  return { ...finding, start: placeIn(source, start, measure), end: placeIn(source, end, measure) };
}

export const countOf = (findings: LinterFinding[], severity: LinterFinding["severity"]): number =>
  findings.filter((finding) => finding.severity === severity).length;

export const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

export const placeOf = ({ name, start }: PrintedFinding): string => `${name}:${start.line}:${start.column}`;

/** Of a long span it shows the first lines. */
export function frameOf({ file: { source } }: LinterFinding, span: Span, message?: string): string {
  const lines = new Lines(source);
  const start = lines.positionAt(span.start);
  const last = lines.positionAt(Math.min(span.end, (lines.starts[start.line + 3] ?? Infinity) - 1));
  const location = { start: { ...start, column: start.column + 1 }, end: { ...last, column: last.column + 1 } };
  return codeFrameColumns(withoutBom(source), location, { linesAbove: 1, linesBelow: 1, message }).replace(/^/gm, "  ");
}

/** For a report that is a list of entries, which may be followed by a summary. */
export const listing =
  (entryOf: (finding: PrintedFinding) => string): Reporter =>
  (report, findings) =>
    findings.map((finding) => `${entryOf(finding)}\n`).join("") + report;

/** A command for GitHub Actions. `properties` are in the tool's own order. */
export function annotation(
  { severity }: LinterFinding,
  properties: Record<string, string | number>,
  text: string,
): string {
  const list = Object.entries(properties).map(
    ([key, value]) => `${key}=${String(value).replace(/[%\r\n:,]/g, encodeURIComponent)}`,
  );
  return `::${severity === "info" ? "notice" : severity} ${list.join(",")}::${text.replace(/[%\r\n]/g, encodeURIComponent)}`;
}

export const rangeOf = ({ start, end }: PrintedFinding): Record<string, number> => ({
  line: start.line,
  endLine: end.line,
  col: start.column,
  endColumn: end.column,
});

/** For a report in JSON, which keeps its indentation and the white space at its end. */
export const inJson =
  <T>(add: (report: T, findings: PrintedFinding[]) => void): Reporter =>
  (text, findings) => {
    const report = JSON.parse(text) as T;
    add(report, findings);
    return JSON.stringify(report, null, /^.\n([ \t]+)/.exec(text)?.[1]) + text.slice(text.trimEnd().length);
  };

const gitlab = inJson<object[]>((report, findings) => {
  const seen = new Map<string, number>();
  for (const { name, rule, severity, message, start, end } of findings) {
    // GitLab follows a finding from commit to commit by its fingerprint, so that holds no place.
    const key = [name, rule, message].join();
    seen.set(key, (seen.get(key) ?? 0) + 1);
    report.push({
      description: message,
      check_name: rule,
      fingerprint: createHash("sha256")
        .update(`${key} ${seen.get(key)}`)
        .digest("hex")
        .slice(0, 16),
      severity: { error: "critical", warning: "major", info: "minor" }[severity],
      location: { path: name, lines: { begin: start.line, end: end.line } },
    });
  }
});

const sarif = inJson<{ runs: [{ results?: object[] }] }>(({ runs: [run] }, findings) => {
  for (const { name, rule, severity, message, start, end } of findings) {
    const region = { startLine: start.line, startColumn: start.column, endLine: end.line, endColumn: end.column };
    (run.results ??= []).push({
      ruleId: rule || undefined,
      level: severity === "info" ? "note" : severity,
      message: { text: message },
      locations: [{ physicalLocation: { artifactLocation: { uri: name }, region } }],
    });
  }
});

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&apos;" };
const inXml = (text: string): string => text.replace(/[&<>"']/g, (character) => ENTITIES[character]!);

const checkstyle: Reporter = (report, findings) => {
  const files = new Map<string, string>();
  for (const { name, rule, severity, message, start } of findings) {
    const attributes = `severity="${severity}" message="${inXml(message)}" source="${inXml(rule)}"`;
    files.set(
      name,
      `${files.get(name) ?? ""}    <error line="${start.line}" column="${start.column}" ${attributes} />\n`,
    );
  }
  const elements = [...files].map(([name, errors]) => `  <file name="${inXml(name)}">\n${errors}  </file>\n`);
  return report.replace("</checkstyle>", (closer) => elements.join("") + closer);
};

export const SHARED_REPORTERS = { gitlab, sarif, checkstyle };

const HERE = "under exec, on files that use the syntax";

export const refusalOfFlag = (flag: string, advice = ""): string =>
  `"${flag}" is not supported ${HERE}. ${advice}`.trim();

export function refusalOfReporter(name: string, served: string[]): string | undefined {
  if (served.includes(name)) return undefined;
  return `The reporter "${name}" is not supported ${HERE}. Use one of these: ${served.toSorted().join(", ")}.`;
}
