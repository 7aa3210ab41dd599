// A child process or a worker that is given an environment of its own would leave the run.
import childProcess, { ChildProcess } from "node:child_process";
import workerThreads, { Worker, type WorkerOptions } from "node:worker_threads";
import { EXEC_FOLDER } from "../shared/exec.ts";
import { execEnvironment } from "./environment.ts";
import { replace } from "./intercept.ts";

export function includeDescendants(folder: string): void {
  // An inner `break-if exec` has a folder of its own.
  const joined = (env: NodeJS.ProcessEnv): NodeJS.ProcessEnv => execEnvironment(env, env[EXEC_FOLDER] ?? folder);

  // `spawn`, `exec`, `execFile` and `fork` all end here.
  replace(
    ChildProcess.prototype,
    "spawn",
    (original) =>
      function (this: ChildProcess, options) {
        const { envPairs = [] } = options as { envPairs?: string[] };
        const env = Object.fromEntries(
          envPairs.map((pair) => /^(.[^=]*)=([^]*)$/.exec(pair)?.slice(1) ?? [pair, ""]),
        ) as NodeJS.ProcessEnv;
        return original.call(this, {
          ...(options as object),
          envPairs: Object.entries(joined(env)).map((pair) => pair.join("=")),
        });
      },
  );

  function withEnvironment<T>(options: T): T {
    const { env } = (options ?? {}) as { env?: unknown };
    return env && typeof env === "object" ? { ...options, env: joined(env as NodeJS.ProcessEnv) } : options;
  }
  for (const name of ["spawnSync", "execSync", "execFileSync"]) {
    replace(
      childProcess,
      name,
      (original) =>
        (...args) =>
          original(...args.map(withEnvironment)),
    );
  }
  workerThreads.Worker = new Proxy(Worker, {
    construct: (target, [file, options]: [string, WorkerOptions?], newTarget) =>
      Reflect.construct(target, [file, withEnvironment(options)], newTarget) as Worker,
  });
}
