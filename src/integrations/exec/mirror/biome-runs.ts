// The runs of Biome on our files alone. Each is checked against Biome's own exit code and counts.
import { stripVTControlCharacters } from "node:util";
import { inBatches } from "./arguments.ts";
import {
  asFormatCommand,
  NO_SIZE_LIMIT,
  readOnlyBiomeArgs,
  WITHOUT_GITHUB_ACTIONS,
  withoutTargets,
} from "./biome-arguments.ts";
import { annotationsIn, parseBiomeDiagnostics } from "./biome-diagnostics.ts";
import { readBiomeTotal } from "./biome-reports.ts";
import type { LinterDiagnostic } from "./diagnostics.ts";
import { abnormalEnd, unreadableReport, RunFailure } from "./failures.ts";
import type { OurFile } from "./our-file.ts";
import type { MirrorRun, ToolOutput } from "./tool.ts";

const SUMMARY = /^(?:Checked|Formatted) (\d+) files? in /m;
/** Captures the file in a heading such as `a.ts:3:5 parse ━━━`. */
const SYNTAX_ERROR_HEADING = /^(\S.*):\d+:\d+ parse ━/gm;

const plainTextOf = ({ stdout, stderr }: ToolOutput): string => stripVTControlCharacters(`${stdout}\n${stderr}`);

/**
 * Returns how many files a run with the default reporter has worked on. Throws unless the run has come to its end. The
 * exit code does not tell that: the launcher of Biome 2.4 exits with 0 if the program is killed.
 */
export function checkedCountOf(output: ToolOutput): number {
  if (output.status > 1) throw abnormalEnd("Biome", output);
  const summary = SUMMARY.exec(plainTextOf(output));
  if (!summary) throw unreadableReport("Biome", output);
  return Number(summary[1]);
}

function assertHasSummary(output: ToolOutput): void {
  checkedCountOf(output);
}

/** Returns the files that Biome cannot parse. Throws if it fails for another reason. */
export async function formatWithBiome(run: MirrorRun, files: OurFile[]): Promise<OurFile[]> {
  const unparsable: OurFile[] = [];
  for (const batch of inBatches(files.map(run.argumentFor))) {
    const output = await run.runTool([...asFormatCommand(run.args), ...batch]);
    assertHasSummary(output);
    const names = Array.from(plainTextOf(output).matchAll(SYNTAX_ERROR_HEADING), (match) => match[1]!);
    const failedFiles = names.flatMap((name) => run.project.ourFileAt(name) ?? []);
    if (output.status !== 0 && failedFiles.length === 0) throw abnormalEnd("Biome", output);
    unparsable.push(...new Set(failedFiles));
  }
  return unparsable;
}

/** Runs the user's command on these files alone, so that it changes nothing. */
function checkReadOnly(run: MirrorRun, names: string[], flags: string[]): Promise<ToolOutput> {
  // A format diff of lowered text would only cost time.
  const withoutFormatter = run.args[0] === "lint" ? [] : ["--javascript-formatter-enabled=false"];
  const args = readOnlyBiomeArgs(withoutTargets(run.args), [
    "--no-errors-on-unmatched",
    NO_SIZE_LIMIT,
    ...withoutFormatter,
    ...flags,
  ]);
  return run.runTool([...args, ...names], WITHOUT_GITHUB_ACTIONS);
}

/** Returns the diagnostics in the lowered text of our targets, without their advice. */
export async function lintLoweredText(run: MirrorRun): Promise<LinterDiagnostic<OurFile>[]> {
  const files = [...run.project.ourTargets.keys()];
  const diagnosticsByBatch: LinterDiagnostic<OurFile>[][] = [];
  for (const batch of inBatches(files.map(run.argumentFor))) {
    // Only the GitHub reporter has exact spans in every Biome 2, but it has no counts.
    const runs = [
      checkReadOnly(run, batch, ["--reporter=github", "--max-diagnostics=none"]),
      checkReadOnly(run, batch, ["--max-diagnostics=0"]),
    ] as const;
    // If one run is stopped, the mirror must still stay until the other has ended.
    await Promise.allSettled(runs);
    const [gitHubOutput, countsOutput] = await Promise.all(runs);
    assertHasSummary(countsOutput);
    diagnosticsByBatch.push(parseBiomeDiagnostics(gitHubOutput, run.project));
    assertCountsAgree(gitHubOutput, countsOutput);
  }
  return diagnosticsByBatch.flat();
}

/** Returns the report of the default reporter on these files. Only that one has advice, and it is slow to print. */
export async function reportWithAdvice(run: MirrorRun, files: OurFile[]): Promise<string> {
  let report = "";
  for (const batch of inBatches(files.map(run.argumentFor))) {
    const output = await checkReadOnly(run, batch, ["--max-diagnostics=none"]);
    assertHasSummary(output);
    report += plainTextOf(output);
  }
  return report;
}

/** Throws if Biome has counted an error or a warning for which we have no annotation. */
function assertCountsAgree(gitHubOutput: ToolOutput, countsOutput: ToolOutput): void {
  if (gitHubOutput.status !== countsOutput.status) throw unreadableReport("Biome", gitHubOutput);
  const annotations = annotationsIn(gitHubOutput.stdout);
  const summary = plainTextOf(countsOutput);
  const missingCount = (severity: string): number =>
    readBiomeTotal(summary.split("\n"), severity) - annotations.filter((one) => one.startsWith(`::${severity}`)).length;

  // After a syntax error, Biome also counts that it cannot format the file, but does not annotate that.
  const syntaxErrorCount = annotations.filter((one) => one.startsWith("::error title=parse,")).length;
  if (missingCount("error") <= syntaxErrorCount && missingCount("warning") <= 0) return;
  const reason = "Biome has counted findings in files with the syntax that we cannot place. No file was changed.";
  throw new RunFailure(reason, countsOutput);
}
