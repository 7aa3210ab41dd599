// Converts between the diagnostics of oxlint's `--format=json` and ours.
import type { Span } from "../../../text/index.ts";
import type { DiagnosticNote, LinterDiagnostic } from "./diagnostics.ts";
import { findJson } from "./json-in-output.ts";
import type { MirroredText } from "./our-file.ts";
import { linterPositionAt } from "./positions.ts";

interface OxlintDiagnostic {
  message: string;
  /** The rule, such as `eslint(no-debugger)`. */
  code?: string;
  severity: "error" | "warning" | "advice";
  url?: string;
  help?: string;
  /** This is missing or "" if the diagnostic is about the whole run. */
  filename?: string;
  /** The offsets and lengths count bytes. */
  labels: { label?: string; span: { offset: number; length: number } }[];
}

export interface OxlintReport {
  diagnostics: OxlintDiagnostic[];
  number_of_files: number;
  number_of_rules: number | null;
}

export function isOxlintReport({ diagnostics, number_of_files }: OxlintReport): boolean {
  if (!Array.isArray(diagnostics) || typeof number_of_files !== "number") return false;
  return diagnostics.every(({ labels }) => Array.isArray(labels));
}

/** Returns `undefined` unless the output holds a whole JSON report of the shape that we know. */
export function findOxlintReport(stdout: string): OxlintReport | undefined {
  return findJson(stdout, isOxlintReport)?.value;
}

/** oxlint counts offsets and columns in bytes. */
export const countBytes = (text: string): number => Buffer.byteLength(text);

/** The first label gives the diagnostic its span in `file.text`, and the others become notes. */
export function fromOxlintDiagnostic<File extends MirroredText>(
  diagnostic: OxlintDiagnostic,
  file: File,
): LinterDiagnostic<File> {
  const { code = "", filename = "", labels, message, help, url } = diagnostic;
  const bytes = Buffer.from(file.text);
  const toTextOffset = (byteOffset: number): number => bytes.toString("utf8", 0, byteOffset).length;
  const [firstLabel, ...notes] = labels.map(({ label, span }): DiagnosticNote => ({
    isPeer: true,
    text: label,
    span: { start: toTextOffset(span.offset), end: toTextOffset(span.offset + span.length) },
  }));
  const severity = diagnostic.severity === "advice" ? "info" : diagnostic.severity;
  // An empty span at offset 0 stands for the whole file.
  const span = firstLabel?.span!.end ? firstLabel.span : undefined;
  return { file, name: filename, rule: code, severity, message, span, label: firstLabel?.text, help, url, notes };
}

/** Takes a diagnostic whose spans are in the source. */
export function toOxlintDiagnostic(diagnostic: LinterDiagnostic): OxlintDiagnostic {
  const { message, rule, severity, url, help, name, file } = diagnostic;
  const labels = labeledSpansOf(diagnostic).map(({ text, span }) => {
    const offset = countBytes(file.source.slice(0, span.start));
    const length = countBytes(file.source.slice(span.start, span.end));
    return { label: text, span: { offset, length, ...linterPositionAt(file.source, span.start, countBytes) } };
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

/** Returns the diagnostic's own span and those of its notes, each with the text to show at it. */
export function labeledSpansOf(diagnostic: LinterDiagnostic): { text?: string; span: Span }[] {
  const labeledSpans: { text?: string; span: Span }[] = [];
  if (diagnostic.span) labeledSpans.push({ text: diagnostic.label, span: diagnostic.span });
  for (const { text, span } of diagnostic.notes) {
    if (span) labeledSpans.push({ text, span });
  }
  return labeledSpans;
}
