import { fileURLToPath } from "node:url";
import { requireLazily } from "../../hosts/packages.ts";
import { EXEC_FLAG, EXEC_FOLDER } from "../shared/exec.ts";

// Under Yarn Plug'n'Play our preload is in a zip file, so Yarn's own preload must run first to open it.
const PRELOADS = [
  ...(process.versions.pnp ? [requireLazily.resolve("pnpapi")] : []),
  fileURLToPath(new URL("exec-preload.cjs", import.meta.url)),
];
// Only the spelling `--require=x` survives Next.js, which garbles `-r x` and joins the paths of two `--require x`.
const PRELOAD_OPTIONS = PRELOADS.map((path) => `--require=${JSON.stringify(path)}`).join(" ");

/** Returns `env` with the variables that make a Node process load our preload and use the run's shared `folder`. */
export function execEnvironment(env: NodeJS.ProcessEnv, folder: string): NodeJS.ProcessEnv {
  const options = env.NODE_OPTIONS ?? "";
  const NODE_OPTIONS = options.includes("exec-preload.cjs") ? options : `${PRELOAD_OPTIONS} ${options}`.trim();
  return { ...env, NODE_OPTIONS, [EXEC_FLAG]: "1", [EXEC_FOLDER]: folder };
}
