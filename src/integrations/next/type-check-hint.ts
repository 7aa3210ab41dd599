import { isUnderExec } from "../shared/exec.ts";

const HINT =
  "\nbreak-if: Next's type check cannot read the break-if syntax by itself. " +
  "If TypeScript reported syntax errors above, build with `break-if exec next build`.\n";

/** Next loads its config several times, and each time may load us anew. */
const EXPLAINS = Symbol.for("break-if.explainsFailedBuild");

/** The type check has no hook, and ends the process when it fails. */
export function explainFailedBuild(): void {
  // The build's workers have other titles.
  if (!process.title.startsWith("next-build") || isUnderExec() || EXPLAINS in process) return;
  Object.defineProperty(process, EXPLAINS, { value: true });
  process.once("exit", (code) => {
    if (code === 1) console.error(HINT);
  });
}
