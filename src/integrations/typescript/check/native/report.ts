import type { NativeDiagnostic, NativeOptions } from "../../native-api.ts";
import type { NativeCompiler } from "./compiler.ts";
import { NATIVE_ERROR_CATEGORY } from "./diagnostics.ts";
import { formatErrorSummary, inGray } from "./summary.ts";

const ERASE_SCREEN_AND_SCROLLBACK = "\x1b[2J\x1b[3J\x1b[H";

/** Prints one compilation or build, as tsc does. */
export class TscReport {
  /** The paths of all files that were written. */
  readonly outputs = new Set<string>();
  private readonly errorsByProject: NativeDiagnostic[][] = [];
  private readonly isPretty: boolean;

  constructor(
    private readonly compiler: NativeCompiler,
    private readonly options: NativeOptions,
  ) {
    this.isPretty = Boolean(options.pretty ?? isPrettyByDefault());
  }

  get errorCount(): number {
    return this.errorsByProject.flat().length;
  }

  /** Prints the diagnostics of one project, and keeps its errors for the summary. */
  printDiagnostics(diagnostics: NativeDiagnostic[]): void {
    const { native, api } = this.compiler;
    const format = (diagnostic: NativeDiagnostic): string =>
      this.isPretty
        ? `${native.formatDiagnosticsWithColorAndContext([diagnostic], api)}\n`
        : native.formatDiagnostics([diagnostic], api);
    process.stdout.write(diagnostics.map(format).join(""));
    this.errorsByProject.push(diagnostics.filter(({ category }) => category === NATIVE_ERROR_CATEGORY));
  }

  recordEmitted(paths: string[], isListed: boolean): void {
    for (const path of paths) this.outputs.add(path);
    if (isListed) this.printLines(paths.map((path) => `TSFILE: ${path}`));
  }

  printLines(lines: string[]): void {
    process.stdout.write(lines.map((line) => `${line}\n`).join(""));
  }

  printStatus(message: string): void {
    const time = formatClockTime(new Date());
    const prefix = this.isPretty ? `[${inGray(time)}]` : `${time} -`;
    this.printLines([`${prefix} ${message}`, ""]);
  }

  clearScreen(): void {
    if (!this.options.preserveWatchOutput) process.stdout.write(ERASE_SCREEN_AND_SCROLLBACK);
  }

  printSummary(): void {
    if (this.isPretty && this.errorCount > 0) process.stdout.write(formatErrorSummary(this.errorsByProject));
  }
}

/** Returns a time such as `03:07:09 PM`. */
function formatClockTime(date: Date): string {
  const hours = date.getHours();
  const parts = [hours % 12 || 12, date.getMinutes(), date.getSeconds()];
  const digits = parts.map((part) => String(part).padStart(2, "0")).join(":");
  return `${digits} ${hours < 12 ? "AM" : "PM"}`;
}

function isPrettyByDefault(): boolean {
  const { FORCE_COLOR, NO_COLOR, TERM } = process.env;
  if (FORCE_COLOR !== undefined) return ["", "1", "2", "3", "true"].includes(FORCE_COLOR);
  return !NO_COLOR && TERM !== "dumb" && process.stdout.isTTY;
}
