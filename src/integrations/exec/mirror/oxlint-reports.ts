// Our files' findings, as oxlint would print them.
import type { Span } from "../../../text/index.ts";
import { placeIn } from "./positions.ts";
import {
  annotation,
  frameOf,
  inJson,
  listing,
  placeOf,
  plural,
  rangeOf,
  SHARED_REPORTERS,
  type PrintedFinding,
  type Reporter,
} from "./reports.ts";

export interface OxlintDiagnostic {
  message: string;
  code?: string;
  severity: "error" | "warning" | "advice";
  url?: string;
  help?: string;
  filename: string;
  /** In bytes. */
  labels: { label?: string; span: { offset: number; length: number } }[];
}

export interface OxlintReport {
  diagnostics: OxlintDiagnostic[];
  number_of_files: number;
  number_of_rules: number | null;
}

/** oxlint counts offsets and columns in bytes. */
export const bytesIn = (text: string): number => Buffer.byteLength(text);

function labelsOf({ span, label, notes }: PrintedFinding): { text?: string; span: Span }[] {
  return [{ text: label, span }, ...notes].flatMap(({ text, span }) => (span ? { text, span } : []));
}

function diagnosticOf(finding: PrintedFinding): OxlintDiagnostic {
  const { message, rule, severity, url, help, name, file } = finding;
  const labels = labelsOf(finding).map(({ text, span: { start, end } }) => {
    const [offset, length] = [file.source.slice(0, start), file.source.slice(start, end)].map(bytesIn);
    return {
      label: text,
      span: { offset: offset!, length: length!, ...placeIn(file.source, start, bytesIn) },
    };
  });
  return {
    message,
    code: rule || undefined,
    severity: severity === "info" ? "advice" : severity,
    url,
    help,
    filename: name,
    labels,
  };
}

function withFrames(finding: PrintedFinding): string {
  const { severity, rule, message, help } = finding;
  return [
    `\n  ${severity === "error" ? "x" : "!"} ${rule && `${rule}: `}${message}`,
    `   ,-[${placeOf(finding)}]`,
    ...labelsOf(finding).map(({ span, text }) => frameOf(finding, span, text)),
    "   `----",
    ...(help ? [`  help: ${help}`] : []),
  ].join("\n");
}

const unixLines = listing(
  (one) =>
    `${placeOf(one)}: ${one.message} [${one.severity === "error" ? "Error" : "Warning"}${one.rule && `/${one.rule}`}]`,
);

export const OXLINT_REPORTERS: Record<string, Reporter> = {
  ...SHARED_REPORTERS,
  default: listing(withFrames),
  agent: listing((one) =>
    `${placeOf(one)}: ${`${one.severity} ${one.rule}`.trim()}: ${one.message}${one.help ? ` help: ${one.help}` : ""}`.replace(
      /\s*\n\s*/g,
      " ",
    ),
  ),
  github: listing((one) =>
    annotation(
      one,
      { file: one.name, ...rangeOf(one), title: one.rule || "oxlint" },
      `${placeOf(one)}: ${one.message}`,
    ),
  ),
  json: inJson<OxlintReport>((report, findings) => report.diagnostics.push(...findings.map(diagnosticOf))),
  unix(report, findings) {
    const summary = /\n(\d+) problems?\n$/.exec(report);
    const total = Number(summary?.[1] ?? 0) + findings.length;
    return total === 0
      ? report
      : `${unixLines(report.slice(0, summary?.index), findings)}\n${plural(total, "problem")}\n`;
  },
};

/** Without a file to lint, oxlint does not print even these. */
export const EMPTY_REPORTS: Record<string, string> = {
  gitlab: "[]",
  checkstyle: '<?xml version="1.0" encoding="utf-8"?><checkstyle version="4.3"></checkstyle>\n',
  sarif: JSON.stringify({ version: "2.1.0", runs: [{ tool: { driver: { name: "oxlint" } } }] }),
};

/** Counts our files and their findings into the summary. */
export function withTotals(
  text: string,
  ours: { warnings: number; errors: number; maxWarnings: number; report: OxlintReport },
): string {
  const { number_of_files: ourFiles, number_of_rules: rules } = ours.report;
  if (text.startsWith("{"))
    return text.replace(/(?<="number_of_files": ?)\d+/, (files) => String(Number(files) + ourFiles));
  const finished = /^(Finished in \S+ on )(\d+) files?.*( using .*\n)/m.exec(text);
  if (!finished) return text;
  const found = /^Found (\d+) warnings? and (\d+) errors?\.\n(Exceeded max.*\n)?/m.exec(text);
  const [warnings, errors] = [ours.warnings + Number(found?.[1] ?? 0), ours.errors + Number(found?.[2] ?? 0)];
  const entries = text.slice(0, (found ?? finished).index).trimEnd();
  return [
    entries ? `${entries}\n\n` : warnings + errors > 0 ? "\n" : "",
    `Found ${plural(warnings, "warning")} and ${plural(errors, "error")}.\n`,
    warnings > ours.maxWarnings || found?.[3] ? `Exceeded maximum number of warnings. Found ${warnings}.\n` : "",
    found ? text.slice(found.index + found[0].length, finished.index) : "",
    `${finished[1]}${plural(Number(finished[2]) + ourFiles, "file")}${rules === null ? "" : ` with ${rules} rules`}${finished[3]}`,
  ].join("");
}
