// The record of what the tools of one `break-if exec` run have read and removed. Each process or worker appends to a
// file of its own: on some file systems, two appends at the same time overwrite each other.
import { randomUUID } from "node:crypto";
import fs from "node:fs";
import { join } from "node:path";
import { statOf } from "../../hosts/files.ts";

/** A tool has read one of our files, or is about to remove a path. */
export type JournalNote = ReadNote | { kind: "removal"; path: string };

export interface ReadNote {
  kind: "read";
  path: string;
  /** The name of the entry that holds a backup of the source. */
  backupName: string;
  mode: number;
  fileCreatedAt: number;
}

export type TimedNote = JournalNote & { time: number };

/** All processes share this clock, and it never goes back. It is saved before a test runner can replace it. */
const readClock = process.hrtime.bigint.bind(process.hrtime);

export class Journal {
  #ownPath: string | undefined;
  /** For each file: how many of its bytes `takeNewNotes` has returned. */
  readonly #takenLengths = new Map<string, number>();

  constructor(private readonly folder: string) {}

  /** Whether any process has made a note. */
  get isStarted(): boolean {
    return fs.existsSync(this.folder);
  }

  append(note: JournalNote): void {
    // The folder may be missing again later: a daemon can outlive the run, which removes it.
    fs.mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    this.#ownPath ??= join(this.folder, randomUUID());
    const timedNote: TimedNote = { ...note, time: Number(readClock()) };
    fs.appendFileSync(this.#ownPath, `${JSON.stringify(timedNote)}\n`);
  }

  /** Returns the notes that no earlier call has returned, oldest first. */
  takeNewNotes(): TimedNote[] {
    if (!this.isStarted) return [];
    const lines = fs.readdirSync(this.folder).flatMap((name) => this.#takeNewLines(join(this.folder, name)));
    const notes = lines.map((line) => JSON.parse(line) as TimedNote);
    return notes.sort((a, b) => a.time - b.time);
  }

  #takeNewLines(path: string): string[] {
    const takenLength = this.#takenLengths.get(path) ?? 0;
    if ((statOf(path)?.size ?? 0) <= takenLength) return [];
    const bytes = fs.readFileSync(path);
    // The file's process may be in the middle of writing the last line.
    const newLines = bytes.subarray(takenLength, bytes.lastIndexOf("\n") + 1);
    this.#takenLengths.set(path, takenLength + newLines.length);
    return newLines.toString().split("\n").slice(0, -1);
  }
}
