// Node loads this first in each process and worker of a `break-if exec` run.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { fileURLToPath } from "node:url";
import { isMainThread } from "node:worker_threads";
import { askForSources, EXEC_FOLDER, offerSources, PAST_EXEC, wantsSources } from "../shared/exec.ts";
import { includeDescendants } from "./descendants.ts";
import { asOurselves } from "./intercept.ts";
import { meetNativeProgram, NEEDS_NO_PRELOAD } from "./native-programs.ts";
import { lowerReads } from "./reads.ts";
import { RunFolder } from "./run-folder.ts";
import { guardWrites } from "./writes.ts";

const folder = process.env[EXEC_FOLDER];
const main = process.argv[1] && fs.existsSync(process.argv[1]) ? fs.realpathSync(process.argv[1]) : "";

if (folder && !process.env[NEEDS_NO_PRELOAD]) {
  const ourCommand = fileURLToPath(new URL("cli.cjs", import.meta.url));
  if (isMainThread) meetNativeProgram(main, ourCommand);
  // A bundler that lints on the side still has other plugins that need lowered text.
  const tool = isMainThread && /[\\/]node_modules[\\/](eslint|prettier)[\\/]/.exec(main)?.[1];
  if (tool) offerSources();
  // Prettier has no use for lowered text, and may read a file before it loads our plugin.
  if (tool === "prettier") askForSources();
  const run = new RunFolder(folder);
  if (main !== ourCommand) {
    const readsLowered = (): boolean => !wantsSources();
    lowerReads(run, readsLowered);
    guardWrites(run, readsLowered);
    Object.assign(globalThis, { [PAST_EXEC]: asOurselves });
  }
  includeDescendants(folder);
  syncBuiltinESMExports();
}
