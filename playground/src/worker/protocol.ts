// What the page and the worker agree on. The page's first message is the code, and any later one asks for the progress.
// Lines are those of that code.

export interface Frame {
  /** Empty at the top level and in an anonymous function. */
  name: string;
  line: number;
}

export interface Entry {
  kind: "log" | "warn" | "error" | "uncaught";
  text: string;
  /** The line that the entry is about. */
  line?: number;
  frames?: Frame[];
  /** How many `console.group`s are open. */
  depth?: number;
  /** Wrapping would scramble it. */
  isTable?: boolean;
}

/** What keeps the program from its end. The page takes a worker that does not answer for "busy". */
export type Progress = "busy" | "awaiting" | "timers" | "finished";

export type Output = Entry | { kind: "clear" };
export type Report = Output | { kind: "ready" } | { kind: "progress"; progress: Progress };

/** A global of the worker: `(line, value) => value`. */
export const NOTE_THROW = "__thrownAt";
