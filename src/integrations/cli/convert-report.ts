// Prints what `break-if convert` has converted and what it has left, and whether the syntax is worth it.
import { Lines } from "../../text/index.ts";
import type { FileInProgress } from "../convert/file-in-progress.ts";
import { REASONS } from "../convert/reasons.ts";
import { displayName } from "../shared/paths.ts";
import { plural } from "../shared/plural.ts";

/** With fewer guards than one in so many lines, a reader would hardly ever meet a block. */
const MAX_PROJECT_LINES_PER_GUARD = 1000;

const sumOf = <T>(items: T[], count: (item: T) => number): number => items.reduce((sum, item) => sum + count(item), 0);

const lineCountOf = (text: string): number => new Lines(text.trimEnd()).starts.length;

const linesSavedIn = ({ original, text }: FileInProgress): number => lineCountOf(original) - lineCountOf(text);

function describeGain(files: FileInProgress[]): string {
  const guardCount = sumOf(files, (file) => file.guardCount);
  const blockCount = sumOf(files, (file) => file.blockCount);
  const saved = sumOf(files, linesSavedIn);
  const lines = saved < 0 ? `${plural(-saved, "line")} added` : `${plural(saved, "line")} saved`;
  return `${plural(guardCount, "guard")}, ${plural(blockCount, "new block")}, ${lines}`;
}

/** The lines are those of the file on disk, which a dry run has not changed. */
function describeLeft(file: FileInProgress, isDryRun: boolean): string[] {
  if (file.left.length === 0) return [];
  const lines = new Lines(isDryRun ? file.original : file.text);
  return file.left.map(({ offset, guardCount, reason }) => {
    const { line } = lines.positionAt(isDryRun ? file.toOriginalOffset(offset) : offset);
    return `Left ${displayName(file.path)}:${line}: ${plural(guardCount, "guard")}, since ${REASONS[reason]}.`;
  });
}

/** Guards that are left count too, since a person may convert them, or remove the reason. */
function verdictOn(files: FileInProgress[], changed: FileInProgress[]): string {
  const leftSeries = files.flatMap(({ left }) => left);
  const leftCount = sumOf(leftSeries, (series) => series.guardCount);
  const guardCount = sumOf(changed, (file) => file.guardCount) + leftCount;
  const lineCount = sumOf(files, ({ original }) => lineCountOf(original));
  const size = `${plural(lineCount, "line")} of script files`;
  const notWorthIt = "The syntax is not worth it in this code";
  if (guardCount === 0) return `${notWorthIt}: in ${size}, no guard repeats often and closely enough for a block.`;
  if (guardCount * MAX_PROJECT_LINES_PER_GUARD < lineCount) {
    return `${notWorthIt}: in ${size}, only ${plural(guardCount, "guard")} would fit a block.`;
  }
  if (sumOf(changed, linesSavedIn) > 0) return `In ${size}, ${plural(guardCount, "guard")} would fit a block.`;
  if (leftCount > 0) return "Whether the syntax is worth it in this code depends on the guards that are left.";
  return `${notWorthIt}, unless you want each condition in one place: it saves no lines.`;
}

export function printConvertReport(files: FileInProgress[], isDryRun: boolean): void {
  const changed = files.filter(({ guardCount }) => guardCount > 0);
  const verb = isDryRun ? "Would convert" : "Converted";
  const details = [
    ...changed.map((file) => `${verb} ${displayName(file.path)}: ${describeGain([file])}.`),
    ...files.flatMap((file) => describeLeft(file, isDryRun)),
  ];
  const sparseCount = sumOf(files, (file) => file.sparseCount);
  if (sparseCount > 0) details.push(`Skipped ${sparseCount} series of guards that would need too long a block.`);

  const searched = plural(files.length, "file");
  const summary = [
    changed.length > 0
      ? `${verb} ${changed.length} of ${searched}: ${describeGain(changed)}.`
      : `Nothing to convert in ${searched}.`,
  ];
  if (isDryRun) summary.push(verdictOn(files, changed));
  else if (changed.length > 0) summary.push("Your tools read the blocks once you have run: break-if init");
  const paragraphs = [details, summary].filter(({ length }) => length > 0).map((lines) => lines.join("\n"));
  process.stdout.write(`${paragraphs.join("\n\n")}\n`);
}
