// Biome's default reporter shows a diff for a file that fails the format check. For one of our files that would be the
// diff of its stand-in, so this puts the first difference in the real file in its place.
import { stripVTControlCharacters } from "node:util";
import { changeBetween, Lines } from "../../../text/index.ts";
import type { Project } from "./project.ts";
import type { UnformattedFiles } from "./tool.ts";

const FORMAT_HEADING = /^(.+) format ━+$/;
/** An entry starts with its heading, a blank line, its message and another blank line. */
const LINES_BEFORE_DIFF = 4;

export function withDiffsOfSources(report: string, unformatted: UnformattedFiles, project: Project): string {
  const lines: string[] = [];
  /** While we are in the entry of one of our files: what to show, and how many of Biome's lines are still to keep. */
  let entry: { diff: string[]; linesToKeep: number } | undefined;
  for (const line of report.split("\n")) {
    const uncolored = stripVTControlCharacters(line);
    if (entry && entry.linesToKeep <= 0 && !uncolored.startsWith(" ")) {
      lines.push(...entry.diff);
      entry = undefined;
    }
    const name = FORMAT_HEADING.exec(uncolored)?.[1];
    const file = name === undefined ? undefined : project.ourFileAt(name);
    const texts = file && unformatted.get(file.path);
    if (texts) entry = { diff: describeDifference(texts.source, texts.formatted), linesToKeep: LINES_BEFORE_DIFF };
    if (!entry || entry.linesToKeep > 0) lines.push(line);
    if (entry) entry.linesToKeep--;
  }
  return lines.join("\n");
}

function describeDifference(source: string, formatted: string): string[] {
  if (formatted === source) return ["  i This file cannot be formatted. The reason follows the report.", "  "];
  const { start } = changeBetween(source, formatted);
  const { line, column } = new Lines(source).positionAt(start);
  const lineStart = start - column;
  const lineOf = (text: string): string => withVisibleBlanks(text.slice(lineStart).split("\n", 1)[0]!);
  return [
    `    ${line} │ - ${lineOf(source)}`,
    `    ${line} │ + ${lineOf(formatted)}`,
    "  ",
    "  i This is only the first line that differs.",
    "  ",
  ];
}

const withVisibleBlanks = (text: string): string =>
  text.replaceAll(" ", "·").replaceAll("\t", "→ ").replaceAll("\r", "␍");
