import type { Worker } from "node:worker_threads";
import type { PluginBuild } from "esbuild";
import { misreadingIn } from "./misreading.ts";
import { declarationToolsIn, TSUP } from "./tools.ts";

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
  const isInTsup = define?.TSUP_FORMAT && hasListeningWorker;
  const tools = declarationToolsIn([...plugins, ...(isInTsup ? [{ name: TSUP.pluginName }] : [])], root);
  if (tools.inUse.length + tools.unrecognisable.length === 0) return;

  const listed = Object.values<string | { in: string }>(entryPoints as string[]);
  const entries = listed.map((entry) => (typeof entry === "string" ? entry : entry.in));
  build.onStart(async () => {
    const text = await misreadingIn({ tools, root, entries });
    return { errors: text ? [{ text }] : [] };
  });
}
