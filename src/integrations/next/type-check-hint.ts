import { isUnderExec } from "../shared/exec.ts";

const FAILED_BUILD_HINT =
  "\nbreak-if: Next's type check cannot read the break-if syntax by itself. " +
  "If TypeScript reported syntax errors above, build with `break-if exec next build`.\n";

/** This flag is kept on `process`, because Next loads its config several times and may load this module anew. */
const HINT_IS_REGISTERED = Symbol.for("break-if.explainsFailedBuild");

/** Prints a hint if `next build` exits with 1. Next's type check has no hook, and ends the process when it fails. */
export function explainFailedBuild(): void {
  // The build's worker processes have other titles.
  const isMainBuildProcess = process.title.startsWith("next-build");
  if (!isMainBuildProcess || isUnderExec() || HINT_IS_REGISTERED in process) return;
  Object.defineProperty(process, HINT_IS_REGISTERED, { value: true });
  process.once("exit", (code) => {
    if (code === 1) console.error(FAILED_BUILD_HINT);
  });
}
