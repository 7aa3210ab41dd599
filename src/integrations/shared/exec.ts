import { readFileSync } from "node:fs";

/** What `break-if exec` sets in its command's environment: a flag, and the folder that the processes of one run share. */
export const EXEC_FLAG = "BREAK_IF_EXEC";
export const EXEC_FOLDER = "BREAK_IF_EXEC_FOLDER";

/** Set on `globalThis` once a plugin is loaded that needs to see the syntax. */
export const WANTS_SOURCES = Symbol.for("babel-plugin-break-if.wantsSources");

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

export function askForSources(): void {
  Object.assign(globalThis, { [WANTS_SOURCES]: true });
}
