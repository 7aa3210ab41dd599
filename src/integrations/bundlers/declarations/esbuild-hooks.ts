// Declarations in esbuild: unplugin-dts gets lowered text, and tsup, which makes them in a worker, is guarded.
import type { Worker } from "node:worker_threads";
import type { BuildOptions, OnEndResult, PluginBuild } from "esbuild";
import { candidateTsconfigs } from "../../../hosts/tsconfig.ts";
import { guardWorker, tryReadTsconfigs } from "./guard.ts";
import { findServingError, serveLoweredText } from "./serve.ts";

const TSUP_COMMAND = /[\\/]node_modules[\\/](\.bin[\\/])?tsup\b/;

let hasListeningWorker = false;

function noteWorker(worker: Worker): void {
  // esbuild's own worker has no listener.
  hasListeningWorker ||= worker.listenerCount("message") > 0;
}

/**
 * tsup hides its options from plugins. With `dts` on, it starts a worker between loading its config and building. So we
 * take any worker that is listened to for that one.
 */
export function watchForTsupWorker(): void {
  process.off("worker", noteWorker).on("worker", noteWorker);
}

export function addDeclarationHooks(build: PluginBuild): void {
  serveLoweredText();
  // A build that has failed keeps its own errors. Bun, which takes this plugin too, passes no `errors`.
  build.onEnd(({ errors = [] }) => (errors.length > 0 ? undefined : failWith(findServingError())));
  if (!hasListeningWorker || !isRunByTsup(build.initialOptions)) return;

  const { entryPoints = [], absWorkingDir: root = process.cwd() } = build.initialOptions;
  const entryList = Object.values<string | { in: string }>(entryPoints as string[]);
  const entries = entryList.map((entry) => (typeof entry === "string" ? entry : entry.in));
  build.onStart(async () => {
    const tsconfigs = tryReadTsconfigs(candidateTsconfigs(root));
    return failWith(await guardWorker({ tool: "tsup", root, entries, tsconfigs }));
  });
}

function isRunByTsup({ define = {} }: BuildOptions): boolean {
  return "TSUP_FORMAT" in define || TSUP_COMMAND.test(process.argv[1] ?? "");
}

function failWith(text: string | undefined): OnEndResult {
  return { errors: text ? [{ text }] : [] };
}
