import { readFileSync } from "node:fs";
import { getEnvironmentData, setEnvironmentData } from "node:worker_threads";

/** What `break-if exec` sets in its command's environment: a flag, and the folder that the processes of one run share. */
export const EXEC_FLAG = "BREAK_IF_EXEC";
export const EXEC_FOLDER = "BREAK_IF_EXEC_FOLDER";

/** The key of a flag that all threads of a process share. It is raised once the tool needs to see the syntax. */
const WANTS_SOURCES = "babel-plugin-break-if.wantsSources";
const sharedFlag = (): Uint8Array | undefined => getEnvironmentData(WANTS_SOURCES) as Uint8Array | undefined;

/** Under `exec`, `globalThis` has a function by this key that runs its argument with the real `fs`. */
export const PAST_EXEC = Symbol.for("babel-plugin-break-if.pastExec");

/** Whether this process reads the project's files lowered. */
export function isUnderExec(): boolean {
  return process.env[EXEC_FLAG] === "1";
}

/** A file's text as a native program reads it: with the syntax, also under `exec`. */
export function readSource(path: string): string {
  const read = (): string => readFileSync(path, "utf8");
  return (globalThis as { [PAST_EXEC]?: (action: typeof read) => string })[PAST_EXEC]?.(read) ?? read();
}

/** Lets the plugins of this thread, and of the workers that it starts, ask for sources. */
export function offerSources(): void {
  setEnvironmentData(WANTS_SOURCES, new Uint8Array(new SharedArrayBuffer(1)));
}

export function askForSources(): void {
  sharedFlag()?.fill(1);
}

export function wantsSources(): boolean {
  return sharedFlag()?.[0] === 1;
}
