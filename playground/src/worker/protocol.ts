// What the page and the worker agree on. The page sends one message: the code. Lines are those of that code.

export interface Frame {
  /** Empty at the top level and in an anonymous function. */
  name: string;
  line: number;
}

export interface Entry {
  kind: "log" | "warn" | "error";
  text: string;
  /** The line that the entry is about. */
  line?: number;
  frames?: Frame[];
  /** How many `console.group`s are open. */
  depth?: number;
  /** Wrapping would scramble it. */
  isTable?: boolean;
}

export type Output = Entry | { kind: "clear" };
export type Report = Output | { kind: "ready" } | { kind: "finished" };

/** A global of the worker: `(line, value) => value`. */
export const NOTE_THROW = "__thrownAt";
