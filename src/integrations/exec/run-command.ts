import type { SpawnOptions } from "node:child_process";
import { constants } from "node:os";
import { delimiter, join } from "node:path";
import spawn from "cross-spawn";
import { foldersUpFrom } from "../../hosts/files.ts";
import { withOurSignals } from "./signals.ts";

const [CANNOT_RUN, NOT_FOUND] = [126, 127];

export type Ending = number | NodeJS.Signals;

export const say = (message: string): void => void process.stderr.write(`break-if: ${message}\n`);

/** The project's tools are found as in a script of package.json. */
function withProjectTools(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  const pathKey = Object.keys(env).find((key) => key.toUpperCase() === "PATH") ?? "PATH";
  const bins = foldersUpFrom(process.cwd()).map((one) => join(one, "node_modules", ".bin"));
  return { ...env, [pathKey]: [...bins, env[pathKey]].filter(Boolean).join(delimiter) };
}

export function runToEnd(
  command: string,
  args: string[],
  { env = process.env, ...options }: SpawnOptions,
): Promise<Ending> {
  const child = withOurSignals(() =>
    spawn(command, args, { stdio: "inherit", ...options, env: withProjectTools(env) }),
  );
  return new Promise((resolve) => {
    child.on("exit", (code, signal) => resolve(signal ?? code!));
    child.on("error", ({ code, message }: NodeJS.ErrnoException) => {
      say(code === "ENOENT" ? `There is no command "${command}".` : message);
      resolve(code === "ENOENT" ? NOT_FOUND : CANNOT_RUN);
    });
  });
}

/** Gives the exit code, or ends this process by the signal. */
export function endLikewise(ending: Ending): number {
  if (typeof ending === "number") return ending;
  process.removeAllListeners(ending);
  process.kill(process.pid, ending);
  return 128 + constants.signals[ending];
}
