// Reads from the debug log of oxlint or oxfmt which paths it skips.
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import type { ToolOutput } from "./tool.ts";

/** With this, oxlint and oxfmt log each path that an ignore file makes them skip. */
export const LOG_IGNORED_PATHS = { OXC_LOG: "ignore::walk=debug" };
const IGNORED_PATH = /^.* ignore::walk: ignoring (.*?): Ignore\(.*\n/gm;

/**
 * Splits the output of a run with `LOG_IGNORED_PATHS`. The log is a private detail. Without it we would walk and copy
 * more than is needed, but the verdict would be the same.
 */
export function takeIgnoredPaths(output: ToolOutput): { ignored: Set<string>; rest: ToolOutput } {
  const stdout = stripVTControlCharacters(output.stdout);
  const stderr = stripVTControlCharacters(output.stderr);
  const ignored = new Set(Array.from(`${stdout}\n${stderr}`.matchAll(IGNORED_PATH), (match) => join(match[1]!)));
  const rest = { ...output, stdout: stdout.replace(IGNORED_PATH, ""), stderr: stderr.replace(IGNORED_PATH, "") };
  return { ignored, rest };
}
