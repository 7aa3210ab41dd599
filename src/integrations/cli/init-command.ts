// `break-if init`: saves the changes that `init/plan.ts` has planned, and prints them.
import { realpathSync, rmSync, writeFileSync } from "node:fs";
import { relative } from "node:path";
import { parseArgs } from "node:util";
import { statOf } from "../../hosts/files.ts";
import type { ConfigFile } from "../init/config-file.ts";
import { planSetup } from "../init/plan.ts";
import { diffLines } from "./line-diff.ts";
import { replaceFiles } from "../shared/replace-files.ts";
import { HELP, UsageError } from "./usage.ts";

const INIT_FLAGS = { "dry-run": { type: "boolean" }, help: { type: "boolean", short: "h" } } as const;

/** Returns the exit code. */
export async function initCommand(args: string[]): Promise<number> {
  const { values: flags } = parseArgs({ args, options: INIT_FLAGS });
  if (flags.help) {
    process.stdout.write(HELP);
    return 0;
  }
  if (!statOf("package.json")) {
    throw new UsageError("There is no package.json here. Run init in your project's folder.");
  }

  const { setup, next } = planSetup(realpathSync("."));
  const { changed, notes } = setup;
  try {
    if (!flags["dry-run"]) await saveConfigFiles(changed);
  } catch (error) {
    process.stderr.write(`${(error as Error).message}\n`);
    return 1;
  }

  for (const { path, original, text } of changed) {
    const heading = relative(setup.root, path) + (original === undefined ? " (new)" : "");
    process.stdout.write(formatParagraph(heading, diffLines(original ?? "", text)));
  }
  for (const { path, message, lines, isFailure } of notes) {
    const stream = isFailure ? process.stderr : process.stdout;
    stream.write(formatParagraph(`${relative(setup.root, path)}: ${message}`, lines));
  }
  const summary = `${formatFileCount(changed.length)} ${flags["dry-run"] ? "would change" : "changed"}.`;
  const toDo = notes.length > 0 ? " See above for what is left to you." : "";
  const nextStep = next ? `Next, run: ${next}\n` : "";
  process.stdout.write(`${summary}${toDo}\n${nextStep}`);
  return notes.some(({ isFailure }) => isFailure) ? 1 : 0;
}

function formatParagraph(heading: string, lines: string[]): string {
  const body = lines.map((line) => `  ${line}\n`).join("");
  return `${heading}\n${body}\n`;
}

function formatFileCount(count: number): string {
  if (count === 0) return "No file";
  return count === 1 ? "1 file" : `${count} files`;
}

/** Saves all files or none. */
async function saveConfigFiles(files: ConfigFile[]): Promise<void> {
  const created: string[] = [];
  try {
    const newFiles = files.filter(({ original }) => original === undefined);
    for (const { path, text } of newFiles) {
      writeFileSync(path, text, { flag: "wx" });
      created.push(path);
    }
    const edited = files.filter(({ original }) => original !== undefined);
    await replaceFiles(new Map(edited.map(({ path, text, encode }) => [path, encode(text)])));
  } catch (error) {
    for (const path of created) rmSync(path);
    throw error;
  }
}
