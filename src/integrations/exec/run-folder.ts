import { createHash, randomUUID } from "node:crypto";
import fs from "node:fs";
import { dirname, join, relative } from "node:path";
import { statOf } from "../../hosts/files.ts";

interface Report {
  message: string;
  /** For an error in a file: the report holds while the file has these contents. */
  about?: { path: string; hash: string };
}

/** `original` names the entry that holds the source. */
type JournalNote =
  { kind: "read"; path: string; original: string; mode: number; born: number } | { kind: "removal"; path: string };

export const hashOf = (...parts: (string | Buffer)[]): string =>
  parts.reduce((hash, part) => hash.update(part), createHash("sha256")).digest("hex");

/** What the processes of one run share: lowered copies, their sources, a journal of reads and removals, and reports. */
export class RunFolder {
  readonly #printed = new Set<string>();
  readonly #originals = new Map<string, string>();
  readonly #journal: string;
  #takenLength = 0;
  #rescueFolder: string | undefined;

  constructor(readonly path: string) {
    this.#journal = join(path, "journal");
  }

  /** The path of an entry, which is made if it is missing and `make` gives contents. */
  entry(name: string, make: () => string | Buffer | undefined): string | undefined {
    const path = join(this.path, name);
    if (fs.existsSync(path)) return path;
    const contents = make();
    if (contents === undefined) return undefined;
    // A daemon may outlive the run, and its folder.
    fs.mkdirSync(this.path, { recursive: true, mode: 0o700 });
    const unfinished = join(this.path, randomUUID());
    fs.writeFileSync(unfinished, contents);
    fs.renameSync(unfinished, path);
    return path;
  }

  contentsOf(entry: string): Buffer {
    return fs.readFileSync(join(this.path, entry));
  }

  /** Keeps the source before a tool sees it lowered. */
  noteRead(path: string, bytes: Buffer): void {
    const original = `${hashOf(bytes)}.source`;
    if (this.#originals.get(path) === original) return;
    this.entry(original, () => bytes);
    const { mode, birthtimeMs } = fs.statSync(path);
    this.#note({ kind: "read", path, original, mode, born: birthtimeMs });
    this.#originals.set(path, original);
  }

  /** Until a source has been read, no removal matters. */
  noteRemoval(path: string): void {
    if (fs.existsSync(this.#journal)) this.#note({ kind: "removal", path });
  }

  /** The notes that no earlier call gave. */
  newNotes(): JournalNote[] {
    if ((statOf(this.#journal)?.size ?? 0) <= this.#takenLength) return [];
    const journal = fs.readFileSync(this.#journal);
    const fresh = journal.subarray(this.#takenLength, journal.lastIndexOf("\n") + 1);
    this.#takenLength += fresh.length;
    const lines = fresh.toString().split("\n").slice(0, -1);
    return lines.map((line) => JSON.parse(line) as JournalNote);
  }

  /** It lies beside this folder, and outlives the run. */
  get rescueFolder(): string {
    return (this.#rescueFolder ??= fs.mkdtempSync(`${this.path}-rescued-`));
  }

  rescue(path: string, bytes: Buffer): string {
    const rescued = join(this.rescueFolder, relative(".", path).replace(/^(\.\.[\\/])+|:/g, ""));
    fs.mkdirSync(dirname(rescued), { recursive: true, mode: 0o700 });
    fs.writeFileSync(rescued, bytes);
    return rescued;
  }

  report(report: Report): void {
    const text = JSON.stringify(report);
    this.entry(`${hashOf(text)}.report`, () => text);
  }

  /** The messages that no earlier call gave. */
  newReports(): string[] {
    const names = this.#reportNames().filter((name) => !this.#printed.has(name));
    for (const name of names) this.#printed.add(name);
    return names.map((name) => this.#read(name).message).sort();
  }

  /** An error that was mended while a tool was watching does not count. */
  hasOpenReport(): boolean {
    return this.#reportNames().some((name) => {
      const { about } = this.#read(name);
      return !about || (fs.existsSync(about.path) && hashOf(fs.readFileSync(about.path)) === about.hash);
    });
  }

  #note(note: JournalNote): void {
    fs.appendFileSync(this.#journal, `${JSON.stringify(note)}\n`);
  }

  #reportNames(): string[] {
    return fs.existsSync(this.path) ? fs.readdirSync(this.path).filter((name) => name.endsWith(".report")) : [];
  }

  #read(name: string): Report {
    return JSON.parse(fs.readFileSync(join(this.path, name), "utf8")) as Report;
  }
}
