// Reads diagnostics from Biome's reports. Their spans are in the lowered text.
import { resolve } from "node:path";
import type { Span } from "../../../text/index.ts";
import { displayName, withSlashes } from "../../shared/paths.ts";
import { countCodePoints } from "./biome-reports.ts";
import type { DiagnosticNote, LinterDiagnostic } from "./diagnostics.ts";
import { unplacedFinding, unreadableReport } from "./failures.ts";
import type { OurFile } from "./our-file.ts";
import { linterPositionAt, offsetAtLinterPosition } from "./positions.ts";
import type { Project } from "./project.ts";
import type { ToolOutput } from "./tool.ts";

/** Matches `::error title=lint/a/b,file=a.ts,line=1,endLine=1,col=2,endColumn=5::Message`. */
const GITHUB_ANNOTATION = /^::(\w+) title=(.*),file=(.*),line=(\d+),endLine=(\d+),col=(\d+),endColumn=(\d+)::(.*)/;

/**
 * Matches a paragraph of the default reporter, unless it offers a fix. Group 1 is its text, which starts with `i` or
 * `!` and may have further indented lines. Group 2 is the code frame after it, which may be empty.
 */
const ADVICE_PARAGRAPH = /^ {2}[i!] (?!Safe fix|Unsafe fix)(.*(?:\n {4}\S.*)*)\n *\n((?:.*│.*\n)*)/gm;

/** In a code frame, captures the number in `> 3 │ code`, and the blanks and carets on the next line. */
const UNDERLINED_LINE = /> +(\d+) │.*\n *│ (\s*)(\^+)/;

export function annotationsIn(gitHubReport: string): string[] {
  return gitHubReport.match(/^::.*/gm) ?? [];
}

/** Takes the output of `--reporter=github` on our files alone. */
export function parseBiomeDiagnostics(output: ToolOutput, project: Project): LinterDiagnostic<OurFile>[] {
  return annotationsIn(output.stdout).flatMap((annotation) => {
    const match = GITHUB_ANNOTATION.exec(annotation);
    if (!match) throw unreadableReport("Biome", output);
    const fields = match.slice(1).map((field) => field.replace(/%(25|0[AD]|3A|2C)/g, decodeURIComponent));
    return parseAnnotation(fields, project) ?? [];
  });
}

/** Returns `undefined` for what the user's own run reports: a format diff, or a diagnostic in a config. */
function parseAnnotation(fields: string[], project: Project): LinterDiagnostic<OurFile> | undefined {
  const [level, rule = "", name = "", line, endLine, column, endColumn, message = ""] = fields;
  const file = project.ourFileAt(name);
  const isInPlainFile = !file && project.hasPlainFileAt(name);
  if (isInPlainFile || rule === "format") return undefined;
  if (!file) throw unplacedFinding("Biome", `${name}: ${rule}: ${message}`);

  // This is the position that Biome prints for a diagnostic about the whole file.
  const isAboutWholeFile = line === "1" && endLine === "1" && column === "2" && endColumn === "2";
  const span = isAboutWholeFile
    ? undefined
    : {
        start: offsetAtLinterPosition(file.text, Number(line), Number(column)),
        end: offsetAtLinterPosition(file.text, Number(endLine), Number(endColumn)),
      };
  const severity = level === "error" || level === "warning" ? level : "info";
  return { file, name, rule, severity, message, span, notes: [] };
}

/** Gives each diagnostic the advice that the output of the default reporter has for it, if any. */
export function withBiomeNotes(diagnostics: LinterDiagnostic<OurFile>[], report: string): LinterDiagnostic<OurFile>[] {
  const entriesByHeading = indexReportEntries(report);
  return diagnostics.map((diagnostic) => ({ ...diagnostic, notes: parseBiomeNotes(entriesByHeading, diagnostic) }));
}

function parseBiomeNotes(entriesByHeading: Map<string, string>, diagnostic: LinterDiagnostic): DiagnosticNote[] {
  const entry = entriesByHeading.get(headingOf(diagnostic)) ?? "";
  // The first paragraph after the heading is the diagnostic's own message.
  const messageStart = entry.indexOf("\n\n") + 2;
  const paragraphs = [...entry.matchAll(ADVICE_PARAGRAPH)].filter(({ index }) => index > messageStart);
  return paragraphs.map(([, text, frame]) => ({ text, span: underlinedSpanOf(frame!, diagnostic.file.text) }));
}

/** An entry is a heading such as `a.ts:3:5 lint/a/b ━━━` with the indented lines below it. */
function indexReportEntries(defaultReport: string): Map<string, string> {
  const entries = defaultReport.split(/\n(?=\S)/).map((entry) => {
    const heading = entry.split("\n", 1)[0]!.replace(/ +(FIXABLE +)?━+$/, "");
    return [withSlashes(heading), entry] as const;
  });
  // Of two entries with one heading, the first stays.
  return new Map(entries.reverse());
}

function headingOf({ file, name, rule, span }: LinterDiagnostic): string {
  const { line, column } = linterPositionAt(file.text, span?.start ?? 0, countCodePoints);
  const position = span ? `:${line}:${column}` : "";
  return `${withSlashes(displayName(resolve(name)))}${position} ${rule}`;
}

/** Returns the span of `text` that the first carets in a code frame underline, if there are any. */
function underlinedSpanOf(frame: string, text: string): Span | undefined {
  const match = UNDERLINED_LINE.exec(frame);
  if (!match) return undefined;
  const [, line, blanks = "", carets = ""] = match;
  const column = blanks.length + 1;
  return {
    start: offsetAtLinterPosition(text, Number(line), column),
    end: offsetAtLinterPosition(text, Number(line), column + carets.length),
  };
}
