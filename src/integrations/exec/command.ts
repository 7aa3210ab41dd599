// `break-if exec <command>` runs a tool so that it reads our files lowered. A tool that runs in Node gets a preload
// (preload.ts), and oxlint, Biome and oxfmt get a mirror of the project (mirror/).
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { checkVersion } from "../../hosts/versions.ts";
import { execEnvironment } from "./environment.ts";
import { KeptSources } from "./kept-sources.ts";
import { mirroredToolOf } from "./native-programs.ts";
import { propagateExit, runToEnd, printMessage, type ExitStatus } from "./run-command.ts";
import { RunFolder } from "./run-folder.ts";

const POLL_INTERVAL_MS = 250;

/** Runs the command, and returns the exit code for our own process. */
export async function execCommand(command: string, args: string[]): Promise<number> {
  const mirroredTool = mirroredToolOf(command);
  if (!mirroredTool) return propagateExit(await runPreloaded(command, args));
  const { runInMirror } = await import("./mirror/command.ts");
  return propagateExit(await runInMirror(mirroredTool, command, args));
}

/** Runs the command with the preload. If the tool passes, but one of our files has an error or was at risk, gives 1. */
async function runPreloaded(command: string, args: string[]): Promise<ExitStatus> {
  const run = tryCreateRunFolder();
  if (!run) return 1;
  const sources = new KeptSources(run);

  const timer = setInterval(() => pollRun(run, sources), POLL_INTERVAL_MS);
  const status = await runToEnd(command, args, { env: execEnvironment(process.env, run.path) });
  clearInterval(timer);
  pollRun(run, sources);
  sources.rescueVanished();

  // Node's version matters only if we have lowered something.
  if (sources.count > 0) checkVersion("node", process.versions.node);
  const hasProblem = sources.hasFoundDamage || run.hasUnresolvedReport();
  rmSync(run.path, { recursive: true, force: true, maxRetries: 3 });
  if (status !== 0) return status;
  return hasProblem ? 1 : 0;
}

/** Prints why, and returns `undefined`, if the temporary folder cannot be written. */
function tryCreateRunFolder(): RunFolder | undefined {
  try {
    return new RunFolder(mkdtempSync(join(resolve(tmpdir()), "break-if-exec-")));
  } catch (error) {
    const variable = process.platform === "win32" ? "TEMP" : "TMPDIR";
    printMessage(
      `Cannot write to the temporary folder: ${(error as Error).message}. Set ${variable} to one that can be written.`,
    );
    return undefined;
  }
}

/** The preload's messages are printed from here, since the tool may swallow an error or hide its workers' output. */
function pollRun(run: RunFolder, sources: KeptSources): void {
  for (const message of run.takeNewMessages()) printMessage(message);
  sources.restoreLost();
}
