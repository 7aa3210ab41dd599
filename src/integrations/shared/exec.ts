// What other integrations need to know about `break-if exec`, under which `fs` returns lowered text for our files.
import { getEnvironmentData, setEnvironmentData } from "node:worker_threads";
import { tryReadText } from "../../hosts/files.ts";

/** `break-if exec` sets this environment variable to "1" for its command. */
export const EXEC_FLAG = "BREAK_IF_EXEC";
/** This environment variable names the folder that all processes of one `break-if exec` share. */
export const EXEC_FOLDER = "BREAK_IF_EXEC_FOLDER";

/** The key of a flag that all threads of a process share. It is 1 once the tool needs the files with our syntax. */
const WANTS_SOURCES = "babel-plugin-break-if.wantsSources";
const sharedFlag = (): Uint8Array | undefined => getEnvironmentData(WANTS_SOURCES) as Uint8Array | undefined;

/** Under `exec`, `globalThis[WITH_REAL_FS](action)` runs `action` with the real `fs`. */
export const WITH_REAL_FS = Symbol.for("babel-plugin-break-if.pastExec");

/** Whether this process was started by `break-if exec`, and so reads the project's files lowered. */
export function isUnderExec(): boolean {
  return process.env[EXEC_FLAG] === "1";
}

/** Like `tryReadText`, but this reads the text that is really on disk. It has our syntax even under `exec`. */
export function readSource(path: string): string | undefined {
  const read = (): string | undefined => tryReadText(path);
  const withRealFs = (globalThis as { [WITH_REAL_FS]?: (action: typeof read) => string | undefined })[WITH_REAL_FS];
  return withRealFs ? withRealFs(read) : read();
}

/** Creates the shared flag, so that `askForSources` works in this thread and in the workers that it starts. */
export function offerSources(): void {
  setEnvironmentData(WANTS_SOURCES, new Uint8Array(new SharedArrayBuffer(1)));
}

/**
 * Tells `exec` to stop lowering what this process reads, since our plugins for ESLint and Prettier need the sources.
 * This has no effect unless `offerSources` was called.
 */
export function askForSources(): void {
  sharedFlag()?.fill(1);
}

export function wantsSources(): boolean {
  return sharedFlag()?.[0] === 1;
}
