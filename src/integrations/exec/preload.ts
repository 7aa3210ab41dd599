// Node loads this first in each process and worker of a `break-if exec` run.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { fileURLToPath } from "node:url";
import { EXEC_FOLDER, PAST_EXEC, WANTS_SOURCES } from "../shared/exec.ts";
import { includeDescendants } from "./descendants.ts";
import { asOurselves } from "./intercept.ts";
import { lowerReads } from "./reads.ts";
import { RunFolder } from "./run-folder.ts";
import { guardWrites } from "./writes.ts";

const folder = process.env[EXEC_FOLDER];
const main = process.argv[1] && fs.existsSync(process.argv[1]) ? fs.realpathSync(process.argv[1]) : "";

if (folder) {
  const isOurCommand = main === fileURLToPath(new URL("cli.cjs", import.meta.url));
  // A bundler that lints on the side still has other plugins that need lowered text.
  const isLinterOrFormatter = /[\\/]node_modules[\\/](eslint|prettier)[\\/]/.test(main);
  const run = new RunFolder(folder);
  if (!isOurCommand) {
    lowerReads(run, () => !(isLinterOrFormatter && WANTS_SOURCES in globalThis));
    guardWrites(run);
    Object.assign(globalThis, { [PAST_EXEC]: asOurselves });
  }
  includeDescendants(folder);
  syncBuiltinESMExports();
}
