// The diff that `break-if convert --dry-run` prints, as `git apply` reads it. The converter knows where each line came
// from, so no search is needed, and the time is linear even if a whole file is indented anew.

const CONTEXT_LINES = 3;

export interface Change {
  before: string;
  after: string;
  /** Maps an offset of `after` to `before`. For new text, any offset will do. */
  toOffsetBefore: (offset: number) => number;
}

interface DiffLine {
  sign: " " | "-" | "+";
  /** With its line break, unless it ends a text that has none. */
  text: string;
  /** How many lines of each text precede it. */
  countBefore: number;
  countAfter: number;
}

const linesWithBreaks = (text: string): string[] => text.split(/(?<=\n)/);

function alignLines({ before, after, toOffsetBefore }: Change): DiffLine[] {
  const oldLines = linesWithBreaks(before);
  const indexByStart = new Map<number, number>();
  let oldStart = 0;
  for (const [index, line] of oldLines.entries()) {
    indexByStart.set(oldStart, index);
    oldStart += line.length;
  }

  const lines: DiffLine[] = [];
  let countBefore = 0;
  let countAfter = 0;
  function add(sign: DiffLine["sign"], text: string): void {
    lines.push({ sign, text, countBefore, countAfter });
    if (sign !== "+") countBefore++;
    if (sign !== "-") countAfter++;
  }
  // New lines wait, so that the removed ones come first.
  let newLines: string[] = [];
  function addChangesUpTo(oldIndex: number): void {
    while (countBefore < oldIndex) add("-", oldLines[countBefore]!);
    for (const line of newLines) add("+", line);
    newLines = [];
  }

  let newStart = 0;
  for (const line of linesWithBreaks(after)) {
    const oldIndex = indexByStart.get(toOffsetBefore(newStart)) ?? -1;
    if (oldIndex >= countBefore && oldLines[oldIndex] === line) {
      addChangesUpTo(oldIndex);
      add(" ", line);
    } else {
      newLines.push(line);
    }
    newStart += line.length;
  }
  addChangesUpTo(oldLines.length);
  return lines;
}

/** Returns the changed lines with their context, in groups that do not touch. */
function hunksOf(lines: DiffLine[]): DiffLine[][] {
  const ranges: { start: number; end: number }[] = [];
  for (const [index, { sign }] of lines.entries()) {
    if (sign === " ") continue;
    const range = { start: Math.max(0, index - CONTEXT_LINES), end: index + 1 + CONTEXT_LINES };
    const last = ranges.at(-1);
    if (last && range.start <= last.end) last.end = range.end;
    else ranges.push(range);
  }
  return ranges.map(({ start, end }) => lines.slice(start, end));
}

function formatHunk(hunk: DiffLine[], bom: string): string {
  const { countBefore, countAfter } = hunk[0]!;
  const oldLength = hunk.filter(({ sign }) => sign !== "+").length;
  const newLength = hunk.filter(({ sign }) => sign !== "-").length;
  const body = hunk.map((line) => {
    const isFirst = (line.sign === "+" ? line.countAfter : line.countBefore) === 0;
    const ending = line.text.endsWith("\n") ? "" : "\n\\ No newline at end of file\n";
    return line.sign + (isFirst ? bom : "") + line.text + ending;
  });
  return `@@ -${countBefore + 1},${oldLength} +${countAfter + 1},${newLength} @@\n${body.join("")}`;
}

/** `bom` is the file's byte-order mark or "". The texts of `change` have none. */
export function unifiedDiff(name: string, change: Change, bom: string): string {
  const hunks = hunksOf(alignLines(change)).map((hunk) => formatHunk(hunk, bom));
  // The tab tells `patch` where a name with spaces ends.
  const nameEnd = name.includes(" ") ? "\t" : "";
  return `--- a/${name}${nameEnd}\n+++ b/${name}${nameEnd}\n${hunks.join("")}`;
}
