// Our files' findings, as Biome would print them.
import { resolve } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { displayName } from "../../shared/paths.ts";
import { valuesOf } from "./arguments.ts";
import { placeIn } from "./positions.ts";
import {
  annotation,
  countOf,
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
import type { ToolOutput } from "./tool.ts";

const SEVERITIES = ["error", "warning", "info"] as const;
const SIGNS = { error: "×", warning: "!", info: "i" };
const USUAL_LIMIT = 20;

export const measure = (text: string): number => [...text].length;

const heading = (title: string): string => `${title} `.padEnd(100, "━");
const placeOrName = (finding: PrintedFinding): string => (finding.span ? placeOf(finding) : finding.name);

function withFrames(finding: PrintedFinding): string {
  const { rule, severity, message, span, notes } = finding;
  const paragraphs = [
    { text: `${SIGNS[severity]} ${message}`, span },
    ...notes.map((note) => ({ ...note, text: `i ${note.text ?? ""}` })),
  ];
  const body = paragraphs.flatMap(({ text, span }) => [`  ${text}`, ...(span ? [frameOf(finding, span)] : [])]);
  return `${[heading(`${placeOrName(finding)} ${rule}`), ...body].join("\n\n")}\n\n`;
}

const json = inJson<{ summary: Record<string, number>; diagnostics: object[] }>(
  ({ summary, diagnostics }, findings) => {
    for (const severity of SEVERITIES) summary[`${severity}s`]! += countOf(findings, severity);
    for (const { severity, message, rule, name, start, end, notes, file } of findings) {
      const at = (offset: number): object => placeIn(file.source, offset, measure);
      const advices = notes.flatMap(({ text, span }) =>
        span ? { start: at(span.start), end: at(span.end), text } : [],
      );
      diagnostics.push({ severity, message, category: rule, location: { path: name, start, end }, advices });
    }
  },
);

const github = listing((one) => annotation(one, { title: one.rule, file: one.name, ...rangeOf(one) }, one.message));

/** The names come from the reporter for GitHub, where some versions give whole paths. */
function namedFor(reporter: string, findings: PrintedFinding[]): PrintedFinding[] {
  if (reporter === "github") return findings;
  return findings.map((one) => ({
    ...one,
    name: reporter === "sarif" ? resolve(one.name) : displayName(resolve(one.name)),
  }));
}

export const BIOME_REPORTERS: Record<string, Reporter> = {
  ...SHARED_REPORTERS,
  default: listing(withFrames),
  concise: listing((one) => `${SIGNS[one.severity]} ${placeOrName(one)}: ${one.rule}: ${one.message}`),
  github,
  json,
  "json-pretty": json,
};

/** Counts our files' findings into the lines that follow "Checked 2 files". */
function withTotals(summary: string, findings: PrintedFinding[], hidden: number): string {
  const lines = summary.split("\n");
  const plain = lines.map(stripVTControlCharacters);
  const counts = SEVERITIES.map((severity) => {
    const others = plain.find((line) => new RegExp(`^Found \\d+ ${severity}s?\\.$`).test(line))?.split(" ")[1] ?? 0;
    return [Number(others) + countOf(findings, severity), severity] as const;
  });
  const totals = counts.flatMap(([count, severity]) => (count > 0 ? `Found ${plural(count, severity)}.` : []));
  const limit = `Diagnostics not shown in files with the syntax: ${hidden}. Use --max-diagnostics to see more.`;
  return lines
    .flatMap((line, index) => {
      if (/^Checked \d+ file/.test(plain[index]!)) return [...(hidden > 0 ? [limit] : []), line, ...totals];
      return /^Found \d+ (error|warning|info)/.test(plain[index]!) ? [] : line;
    })
    .join("\n");
}

export function biomeOutput(
  args: string[],
  output: ToolOutput,
  findings: PrintedFinding[],
  hasFailed: boolean,
): ToolOutput {
  const [name = "default"] = valuesOf(args, "--reporter");
  const reporter: Reporter = (report, some) => BIOME_REPORTERS[name]!(report, namedFor(name, some));
  const status = output.status || Number(hasFailed);
  const verdict = `${heading(args[0]!)}\n\n  × Some ${countOf(findings, "error") > 0 ? "errors" : "warnings"} were emitted while running checks.\n  \n\n`;
  const stderr = output.stderr + (status === output.status ? "" : verdict);
  if (name !== "default" && name !== "concise") return { status, stdout: reporter(output.stdout, findings), stderr };

  const limit = Number(valuesOf(args, "--max-diagnostics")[0]?.replace("none", "Infinity") ?? USUAL_LIMIT);
  // The limit leaves out the least severe.
  const shown = SEVERITIES.flatMap((severity) => findings.filter((finding) => finding.severity === severity)).slice(
    0,
    limit,
  );
  // Which stream has the summary depends on the version.
  const counted = (text: string): string => withTotals(text, findings, findings.length - shown.length);
  const isAnnotated = args[0] === "ci" && process.env.GITHUB_ACTIONS === "true";
  return {
    status,
    stdout: github(counted(output.stdout), isAnnotated ? findings : []),
    stderr: reporter(
      counted(stderr),
      findings.filter((finding) => shown.includes(finding)),
    ),
  };
}
