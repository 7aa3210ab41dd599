// The runs of Biome on our files alone. Each is checked against Biome's own exit code and counts.
import { stripVTControlCharacters } from "node:util";
import { inBatches } from "./arguments.ts";
import { asFormatCommand, asReadOnly, WITHOUT_GITHUB_ACTIONS, withoutTargets } from "./biome-arguments.ts";
import { annotationsIn, parseBiomeDiagnostics } from "./biome-diagnostics.ts";
import { readBiomeTotal } from "./biome-reports.ts";
import type { LinterDiagnostic } from "./diagnostics.ts";
import { abnormalEnd, unreadableReport } from "./failures.ts";
import type { OurFile } from "./our-file.ts";
import { RunFailure, type MirrorRun, type ToolOutput } from "./tool.ts";

const SUMMARY = /^(Checked|Formatted) \d+ files? in /m;
/** Matches the heading of a diagnostic that has a position, such as `a.ts:3:5 lint/a/b ━━━`. */
const HEADING_WITH_POSITION = /^\S.*:\d+:\d+ \S+ .*━$/gm;

/** Matches the error that follows a syntax error under `check`. It gets no annotation. */
const FORMATTING_ABORTED = /^ {2}\S Code formatting aborted due to parsing errors/gm;

const plainTextOf = ({ stdout, stderr }: ToolOutput): string => stripVTControlCharacters(`${stdout}\n${stderr}`);

/**
 * Throws unless a run with the default reporter has come to its end. The exit code does not tell: before 2.5, Biome's
 * launcher exits with 0 if the program is killed.
 */
export function assertHasSummary(output: ToolOutput): void {
  if (output.status > 1) throw abnormalEnd("Biome", output);
  if (!SUMMARY.test(plainTextOf(output))) throw unreadableReport("Biome", output);
}

export async function formatWithBiome(run: MirrorRun, files: OurFile[]): Promise<ToolOutput[]> {
  const outputs: ToolOutput[] = [];
  for (const batch of inBatches(files.map(run.argumentFor))) {
    const output = await run.runTool([...asFormatCommand(run.args), ...batch]);
    assertHasSummary(output);
    outputs.push(output);
  }
  return outputs;
}

/** Returns the diagnostics in the lowered text of our targets, with their advice. */
export async function lintLoweredText(run: MirrorRun): Promise<LinterDiagnostic<OurFile>[]> {
  const files = [...run.project.ourTargets.keys()];
  const diagnosticsByBatch: LinterDiagnostic<OurFile>[][] = [];
  for (const batch of inBatches(files.map(run.argumentFor))) {
    const runWith = (flags: string[]): Promise<ToolOutput> => {
      const args = asReadOnly(withoutTargets(run.args), [
        "--max-diagnostics=none",
        "--no-errors-on-unmatched",
        ...flags,
      ]);
      return run.runTool([...args, ...batch], WITHOUT_GITHUB_ACTIONS);
    };
    // Only the GitHub reporter has exact spans in every Biome 2. Only the default one has counts and advice.
    const [gitHubOutput, defaultOutput] = await allEnded([runWith(["--reporter=github"]), runWith([])]);
    assertHasSummary(defaultOutput);
    assertReportsAgree(gitHubOutput, defaultOutput);
    diagnosticsByBatch.push(parseBiomeDiagnostics(gitHubOutput, plainTextOf(defaultOutput), run.project));
  }
  return diagnosticsByBatch.flat();
}

/** Works like `Promise.all`, but waits for every run even if one fails. The mirror must not go while a tool is in it. */
export async function allEnded<const Results extends unknown[]>(runs: Results): Promise<AwaitedEach<Results>> {
  await Promise.allSettled(runs);
  return Promise.all(runs);
}

type AwaitedEach<Results> = { -readonly [Index in keyof Results]: Awaited<Results[Index]> };

function assertReportsAgree(gitHubOutput: ToolOutput, defaultOutput: ToolOutput): void {
  if (gitHubOutput.status !== defaultOutput.status) throw unreadableReport("Biome", gitHubOutput);
  const report = plainTextOf(defaultOutput);
  const annotations = annotationsIn(gitHubOutput.stdout);
  const errorCount = annotations.filter((annotation) => annotation.startsWith("::error")).length;
  const positionedCount = report.match(HEADING_WITH_POSITION)?.length ?? 0;
  const abortedCount = report.match(FORMATTING_ABORTED)?.length ?? 0;
  const hasAllErrors = errorCount + abortedCount === readBiomeTotal(report.split("\n"), "error");
  const explainsStatus = defaultOutput.status === 0 || annotations.length > 0;
  if (hasAllErrors && explainsStatus && annotations.length >= positionedCount) return;
  const reason =
    "Biome has counted more findings in files with the syntax than we can place. Its report above is of the lowered text.";
  throw new RunFailure(`${reason} No file was changed.`, defaultOutput);
}
