import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { checkVersion } from "../../hosts/versions.ts";
import { execEnvironment } from "./environment.ts";
import { KeptSources } from "./kept-sources.ts";
import { mirroredToolOf } from "./native-programs.ts";
import { endLikewise, runToEnd, say, type Ending } from "./run-command.ts";
import { RunFolder } from "./run-folder.ts";

const ATTENDING_INTERVAL = 250;

async function runPreloaded(command: string, args: string[]): Promise<Ending> {
  let run: RunFolder;
  try {
    run = new RunFolder(mkdtempSync(join(resolve(tmpdir()), "break-if-exec-")));
  } catch (error) {
    const variable = process.platform === "win32" ? "TEMP" : "TMPDIR";
    say(
      `Cannot write to the temporary folder: ${(error as Error).message}. Set ${variable} to one that can be written.`,
    );
    return 1;
  }
  const sources = new KeptSources(run);
  // The tool may swallow an error, or hide the output of its workers, so messages are printed from here.
  function attend(): void {
    run.newReports().forEach(say);
    sources.restoreLost();
  }
  const timer = setInterval(attend, ATTENDING_INTERVAL);
  const ending = await runToEnd(command, args, { env: execEnvironment(process.env, run.path) });
  clearInterval(timer);
  attend();
  sources.rescueVanished();
  if (sources.count > 0) checkVersion("node", process.versions.node);
  const hasFailed = sources.hasRestored || run.hasOpenReport();
  rmSync(run.path, { recursive: true, force: true, maxRetries: 3 });
  return ending || Number(hasFailed);
}

export async function execCommand(command: string, args: string[]): Promise<number> {
  const tool = mirroredToolOf(command);
  if (!tool) return endLikewise(await runPreloaded(command, args));
  return endLikewise(await (await import("./mirror/command.ts")).runInMirror(tool, command, args));
}
