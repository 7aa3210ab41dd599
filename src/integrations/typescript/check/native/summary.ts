// The error summary with which `tsc --pretty` ends. TypeScript 7's API formats only the diagnostics.
import { relative } from "node:path";
import type { NativeDiagnostic } from "../../native-api.ts";

/** The errors of one project in one file. */
interface SummaryRow {
  fileName: string;
  /** The location of the first error, ready to print, such as `src/a.ts:3`. */
  firstLocation: string;
  count: number;
}

export function inGray(text: string): string {
  return `\x1b[90m${text}\x1b[0m`;
}

export function formatErrorSummary(errorsByProject: NativeDiagnostic[][]): string {
  const errorCount = errorsByProject.flat().length;
  // A file that two projects share has a row for each.
  const rows = errorsByProject.flatMap(summaryRowsOf).sort(compareByFileName);
  const total = errorCount === 1 ? "Found 1 error" : `Found ${errorCount} errors`;
  if (rows.length === 0) return `\n${total}.\n\n`;
  if (rows.length === 1) {
    const introduction = errorCount === 1 ? "" : "the same file, starting at: ";
    return `\n${total} in ${introduction}${rows[0]!.firstLocation}\n\n`;
  }
  const table = rows.map(
    ({ count, firstLocation }) => `${String(count).padStart("Errors".length)}  ${firstLocation}\n`,
  );
  return `\n${total} in ${rows.length} files.\n\nErrors  Files\n${table.join("")}\n`;
}

function compareByFileName(a: SummaryRow, b: SummaryRow): number {
  if (a.fileName === b.fileName) return 0;
  return a.fileName < b.fileName ? -1 : 1;
}

function summaryRowsOf(errors: NativeDiagnostic[]): SummaryRow[] {
  const rows = new Map<string, SummaryRow>();
  for (const { fileName, startPosition } of errors) {
    if (!fileName || !startPosition) continue;
    const row = rows.get(fileName);
    if (row) {
      row.count++;
    } else {
      const firstLocation = relative("", fileName) + inGray(`:${startPosition.line + 1}`);
      rows.set(fileName, { fileName, firstLocation, count: 1 });
    }
  }
  return [...rows.values()];
}
