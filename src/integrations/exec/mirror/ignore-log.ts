// Reads from the debug log of oxlint or oxfmt which paths it skips.
import { normalize } from "node:path";
import { stripVTControlCharacters } from "node:util";
import type { ToolOutput } from "./tool.ts";

/** With this, oxlint and oxfmt log each path that an ignore file makes them skip. */
export const LOG_IGNORED_PATHS = { OXC_LOG: "ignore::walk=debug" };
const IGNORED_PATH = / ignore::walk: ignoring (.*?): Ignore\(/;

/**
 * Splits the output of a run with `LOG_IGNORED_PATHS`. The log is a private detail. Without it we would walk and copy
 * more than is needed, but the verdict would be the same.
 */
export function takeIgnoredPaths(output: ToolOutput): { ignored: Set<string>; rest: ToolOutput } {
  const ignored = new Set<string>();
  function withoutLog(text: string): string {
    const otherLines: string[] = [];
    for (const line of text.split("\n")) {
      const path = IGNORED_PATH.exec(stripVTControlCharacters(line))?.[1];
      if (path === undefined) otherLines.push(line);
      else ignored.add(normalize(path));
    }
    return otherLines.join("\n");
  }
  const rest = { ...output, stdout: withoutLog(output.stdout), stderr: withoutLog(output.stderr) };
  return { ignored, rest };
}
