import type { Worker } from "node:worker_threads";
import type { PluginBuild } from "esbuild";
import { isDiskReader, misreadingIn, TSUP_DTS } from "./disk-readers.ts";

let hasListeningWorker = false;

function noteWorker(worker: Worker): void {
  // esbuild's own worker has no listener.
  hasListeningWorker ||= worker.listenerCount("message") > 0;
}

/** tsup shows us no options. It makes declarations in a worker, which it starts between its config and its build. */
export function watchForTsupWorker(): void {
  process.off("worker", noteWorker).on("worker", noteWorker);
}

export function guardEsbuild(build: PluginBuild): void {
  const { plugins = [], entryPoints = [], absWorkingDir: root = process.cwd(), define } = build.initialOptions;
  const pluginNames = plugins.map(({ name }) => name);
  if (define?.TSUP_FORMAT && hasListeningWorker) pluginNames.push(TSUP_DTS);
  if (!pluginNames.some(isDiskReader)) return;

  const listed = Object.values<string | { in: string }>(entryPoints as string[]);
  const entries = listed.map((entry) => (typeof entry === "string" ? entry : entry.in));
  build.onStart(async () => {
    const text = await misreadingIn({ pluginNames, root, entries });
    return { errors: text ? [{ text }] : [] };
  });
}
