// Node loads this first in each process and worker of a `break-if exec` run.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { fileURLToPath } from "node:url";
import { isMainThread } from "node:worker_threads";
import { askForSources, EXEC_FOLDER, offerSources, WITH_REAL_FS, wantsSources } from "../shared/exec.ts";
import { realPathOf } from "../shared/paths.ts";
import { includeDescendants } from "./descendants.ts";
import { withoutInterception } from "./intercept.ts";
import { handleNativeLauncher, NEEDS_NO_PRELOAD } from "./native-programs.ts";
import { lowerReads } from "./reads.ts";
import { RunFolder } from "./run-folder.ts";
import { guardWrites } from "./writes.ts";

/** Returns the real path of the script that Node is about to run, or "" if there is none, as with `node -e`. */
function findMainScript(): string {
  const script = process.argv[1];
  return script && fs.existsSync(script) ? realPathOf(script) : "";
}

/**
 * If this process is ESLint or Prettier, lets our plugin for it switch from lowered text to the sources. Only the main
 * script counts: a bundler that lints on the side has other plugins, which still need lowered text.
 */
function offerSourcesToOurPlugins(mainScript: string): void {
  const tool = /[\\/]node_modules[\\/](eslint|prettier)[\\/]/.exec(mainScript)?.[1];
  if (tool) offerSources();
  // Prettier has no use for lowered text, and may read a file before it loads our plugin.
  if (tool === "prettier") askForSources();
}

function interceptFileSystem(run: RunFolder): void {
  const readsLowered = (): boolean => !wantsSources();
  lowerReads(run, readsLowered);
  guardWrites(run, readsLowered);
  Object.assign(globalThis, { [WITH_REAL_FS]: withoutInterception });
}

function joinRun(folder: string): void {
  const mainScript = findMainScript();
  const ourCli = fileURLToPath(new URL("cli.cjs", import.meta.url));
  if (isMainThread) {
    handleNativeLauncher(mainScript, ourCli);
    offerSourcesToOurPlugins(mainScript);
  }
  // Our own commands need the sources.
  if (mainScript !== realPathOf(ourCli)) interceptFileSystem(new RunFolder(folder));
  includeDescendants(folder);
  // Without this, `import { readFileSync } from "node:fs"` could still give the original function.
  syncBuiltinESMExports();
}

const runFolderPath = process.env[EXEC_FOLDER];
if (runFolderPath && !process.env[NEEDS_NO_PRELOAD]) joinRun(runFolderPath);
