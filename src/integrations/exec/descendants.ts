// Keeps child processes and workers under `break-if exec`. One that is given an environment of its own would lose the
// variables that load the preload, so we add them again.
import childProcess, { ChildProcess } from "node:child_process";
import workerThreads, { Worker, type WorkerOptions } from "node:worker_threads";
import { EXEC_FOLDER } from "../shared/exec.ts";
import { execEnvironment } from "./environment.ts";
import { wrapMethod } from "./intercept.ts";

/** `folder` is the temporary folder that the processes of this run share. */
export function includeDescendants(folder: string): void {
  // `spawn`, `exec`, `execFile` and `fork` all call this private method, with the environment as "NAME=value" strings.
  wrapMethod(ChildProcess.prototype, "spawn", (original) => {
    return function (this: ChildProcess, options) {
      const { envPairs = [] } = options as { envPairs?: string[] };
      const env = withExecVariables(Object.fromEntries(envPairs.map(splitEnvPair)), folder);
      const newPairs = Object.entries(env).map((entry) => entry.join("="));
      return original.call(this, { ...(options as object), envPairs: newPairs });
    };
  });

  // The position of the options varies, so each argument is tried.
  for (const name of ["spawnSync", "execSync", "execFileSync"]) {
    wrapMethod(childProcess, name, (original) => (...args) => {
      const newArgs = args.map((arg) => optionsWithExecVariables(arg, folder));
      return original(...newArgs);
    });
  }

  workerThreads.Worker = new Proxy(Worker, {
    construct: (target, [file, options]: [string, WorkerOptions?], newTarget) =>
      Reflect.construct(target, [file, optionsWithExecVariables(options, folder)], newTarget) as Worker,
  });
}

/** Splits "NAME=value". On Windows a name may itself start with "=", as in "=C:=C:\work". */
function splitEnvPair(pair: string): [name: string, value: string] {
  const match = /^(.[^=]*)=([^]*)$/.exec(pair);
  return match ? [match[1]!, match[2]!] : [pair, ""];
}

function withExecVariables(env: NodeJS.ProcessEnv, folder: string): NodeJS.ProcessEnv {
  // A nested `break-if exec` has set a folder of its own, which stays.
  return execEnvironment(env, env[EXEC_FOLDER] ?? folder);
}

/** Adds our variables to `options.env`. Any value without an `env` is returned as it is. */
function optionsWithExecVariables<Options>(options: Options, folder: string): Options {
  const { env } = (options ?? {}) as { env?: unknown };
  if (!env || typeof env !== "object") return options;
  return { ...options, env: withExecVariables(env as NodeJS.ProcessEnv, folder) };
}
