// `break-if init`: saves the changes that `init/plan.ts` has planned, and prints them.
import { parseArgs } from "node:util";
import { statOf } from "../../hosts/files.ts";
import { planSetup } from "../init/plan.ts";
import { realWorkingFolder } from "../shared/paths.ts";
import { replaceFiles, RewriteError } from "../shared/replace-files.ts";
import { printSetupReport } from "./setup-report.ts";
import { UsageError } from "./usage.ts";

const INIT_FLAGS = { "dry-run": { type: "boolean" } } as const;

/** Returns the exit code. */
export async function initCommand(args: string[]): Promise<number> {
  const { values: flags } = parseArgs({ args, options: INIT_FLAGS });
  if (!statOf("package.json")) {
    throw new UsageError("There is no package.json here. Run init in your project's folder.");
  }

  const isDryRun = flags["dry-run"] ?? false;
  const plan = planSetup(realWorkingFolder());
  try {
    if (!isDryRun) await replaceFiles(plan.setup.contents);
  } catch (error) {
    if (!(error instanceof RewriteError)) throw error;
    process.stderr.write(`${error.message}\n`);
    return 1;
  }
  printSetupReport(plan, isDryRun);
  return plan.setup.failures.length > 0 ? 1 : 0;
}
