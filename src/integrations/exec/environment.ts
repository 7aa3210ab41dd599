import { fileURLToPath } from "node:url";
import { EXEC_FLAG, EXEC_FOLDER } from "../shared/exec.ts";

// Next garbles `-r`.
const PRELOAD = `--require ${JSON.stringify(fileURLToPath(new URL("exec-preload.cjs", import.meta.url)))}`;

/** The environment with what makes a Node process join the run in `folder`. */
export function execEnvironment(env: NodeJS.ProcessEnv, folder: string): NodeJS.ProcessEnv {
  const options = env.NODE_OPTIONS ?? "";
  const NODE_OPTIONS = options.includes("exec-preload.cjs") ? options : `${PRELOAD} ${options}`.trim();
  return { ...env, NODE_OPTIONS, [EXEC_FLAG]: "1", [EXEC_FOLDER]: folder };
}
