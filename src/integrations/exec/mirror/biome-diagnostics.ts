// Reads diagnostics from Biome's reports. Their spans are in the lowered text.
import { resolve } from "node:path";
import type { Span } from "../../../text/index.ts";
import { displayName } from "../../shared/paths.ts";
import { countCodePoints } from "./biome-reports.ts";
import type { DiagnosticNote, LinterDiagnostic } from "./diagnostics.ts";
import type { OurFile } from "./our-file.ts";
import { linterPositionAt, offsetAtLinterPosition } from "./positions.ts";
import type { Project } from "./project.ts";
import { UnreadableReport } from "./tool.ts";

/** Matches `::error title=lint/a/b,file=a.ts,line=1,endLine=1,col=2,endColumn=5::Message`. */
const GITHUB_ANNOTATION = /^::(\w+) title=(.*),file=(.*),line=(\d+),endLine=(\d+),col=(\d+),endColumn=(\d+)::(.*)/;

/** These categories are about a file's text. The run for the user reports the others, such as a file's size. */
const CATEGORY_ABOUT_TEXT = /^(lint|assist|suppressions|parse|syntax|plugin|internalError)/;

/**
 * Matches a paragraph of the default reporter, unless it offers a fix. Group 1 is its text, which starts with `i` or
 * `!` and may have further indented lines. Group 2 is the code frame after it, which may be empty.
 */
const ADVICE_PARAGRAPH = /^ {2}[i!] (?!Safe fix|Unsafe fix)(.*(?:\n {4}\S.*)*)\n *\n((?:.*│.*\n)*)/gm;

/** In a code frame, captures the number in `> 3 │ code`, and the blanks and carets on the next line. */
const UNDERLINED_LINE = /> +(\d+) │.*\n *│ (\s*)(\^+)/;

/**
 * Returns the diagnostics in our files from the output of `--reporter=github`. Of the reporters that have exact
 * positions, only that one is the same in every Biome 2.
 */
export function parseBiomeDiagnostics(gitHubReport: string, project: Project): LinterDiagnostic<OurFile>[] {
  const annotations = gitHubReport.match(/^::.*/gm) ?? [];
  return annotations
    .map((annotation) => parseAnnotation(annotation, project))
    .filter((diagnostic) => diagnostic !== undefined);
}

/** Returns `undefined` unless the annotation is about the text of one of our files. */
function parseAnnotation(annotation: string, project: Project): LinterDiagnostic<OurFile> | undefined {
  const match = GITHUB_ANNOTATION.exec(annotation);
  if (!match) throw new UnreadableReport();
  const fields = match.slice(1).map((field) => field.replace(/%(25|0[AD]|3A|2C)/g, decodeURIComponent));
  const [level, rule = "", name = "", line, endLine, column, endColumn, message = ""] = fields;
  const file = project.ourFileAt(name);
  if (!file || !CATEGORY_ABOUT_TEXT.test(rule)) return undefined;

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

/** Returns a diagnostic's advice from the output of the default reporter, which is the only one that has advice. */
export function parseBiomeNotes(defaultReport: string, diagnostic: LinterDiagnostic): DiagnosticNote[] {
  const entry = findReportEntry(defaultReport, diagnostic);
  // The first paragraph after the heading is the diagnostic's own message.
  const messageStart = entry.indexOf("\n\n") + 2;
  const paragraphs = [...entry.matchAll(ADVICE_PARAGRAPH)].filter(({ index }) => index > messageStart);
  return paragraphs.map(([, text, frame]) => ({ text, span: underlinedSpanOf(frame!, diagnostic.file.text) }));
}

/** Returns a heading such as `a.ts:3:5 lint/a/b ━━━` with the indented lines below it, or "" if it is not found. */
function findReportEntry(defaultReport: string, { file, name, rule, span }: LinterDiagnostic): string {
  const { line, column } = linterPositionAt(file.text, span?.start ?? 0, countCodePoints);
  const position = span ? `:${line}:${column}` : "";
  const entryStart = defaultReport.indexOf(`${displayName(resolve(name))}${position} ${rule} `);
  if (entryStart < 0) return "";
  return defaultReport.slice(entryStart).split(/\n(?=\S)/, 1)[0]!;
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
