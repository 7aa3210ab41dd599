import { createHash, randomUUID } from "node:crypto";
import fs from "node:fs";
import { dirname, join, relative } from "node:path";
import { Journal } from "./journal.ts";

/** A message from the preload, which the process of `break-if exec` prints. */
interface ProblemReport {
  message: string;
  /** The file that has the error, if any. The report counts only while the file's contents have this hash. */
  about?: { path: string; hash: string };
}

export function hashOf(...parts: (string | Buffer)[]): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(part);
  return hash.digest("hex");
}

/**
 * The temporary folder that the processes of one `break-if exec` run share. Its files, or entries, are lowered copies,
 * backups of their sources, reports, and a journal of reads and removals. Each process has its own instance.
 */
export class RunFolder {
  readonly #takenReportNames = new Set<string>();
  /** For each source that this process has read: the backup that it last noted. */
  readonly #backupNames = new Map<string, string>();
  readonly journal: Journal;
  #rescueFolder: string | undefined;

  constructor(readonly path: string) {
    this.journal = new Journal(join(path, "journal"));
  }

  /** Returns the path of an entry, and writes it if it is missing. Returns `undefined` if `make` has no contents. */
  ensureEntry(name: string, make: () => string | Buffer | undefined): string | undefined {
    const path = join(this.path, name);
    if (fs.existsSync(path)) return path;
    const contents = make();
    if (contents === undefined) return undefined;
    // A daemon that the tool has started may still get here after the run has ended and removed the folder.
    fs.mkdirSync(this.path, { recursive: true, mode: 0o700 });
    // The rename keeps other processes from reading a half-written entry.
    const unfinished = join(this.path, randomUUID());
    fs.writeFileSync(unfinished, contents);
    try {
      fs.renameSync(unfinished, path);
    } catch (error) {
      // Windows refuses if another process has written the entry meanwhile and has it open. Its contents are the same.
      if (!fs.existsSync(path)) throw error;
    }
    return path;
  }

  readEntry(name: string): Buffer {
    return fs.readFileSync(join(this.path, name));
  }

  /** Backs up a source before a tool sees it lowered, and notes that in the journal. */
  noteRead(path: string, bytes: Buffer): void {
    const backupName = `${hashOf(bytes)}.source`;
    if (this.#backupNames.get(path) === backupName) return;
    this.ensureEntry(backupName, () => bytes);
    const { mode, birthtimeMs } = fs.statSync(path);
    this.journal.append({ kind: "read", path, backupName, mode, fileCreatedAt: birthtimeMs });
    this.#backupNames.set(path, backupName);
  }

  /** A removal matters only after some source has been read, and that read starts the journal. */
  noteRemoval(path: string): void {
    if (this.journal.isStarted) this.journal.append({ kind: "removal", path });
  }

  /** The folder for `rescue`. It is created on first use, beside the run's folder, and stays after the run. */
  get rescueFolder(): string {
    this.#rescueFolder ??= fs.mkdtempSync(`${this.path}-rescued-`);
    return this.#rescueFolder;
  }

  /** Saves a copy of a source where the user can get it after the run, and returns the path of the copy. */
  rescue(path: string, bytes: Buffer): string {
    // Without a leading `../` or a drive's colon, the copy stays inside the folder.
    const innerPath = relative(".", path).replace(/^(\.\.[\\/])+|:/g, "");
    const rescued = join(this.rescueFolder, innerPath);
    fs.mkdirSync(dirname(rescued), { recursive: true, mode: 0o700 });
    fs.writeFileSync(rescued, bytes);
    return rescued;
  }

  /** The entry is named by its contents, so a report that several processes make is printed once. */
  report(report: ProblemReport): void {
    const text = JSON.stringify(report);
    this.ensureEntry(`${hashOf(text)}.report`, () => text);
  }

  /** Returns the messages of the reports that no earlier call has returned. */
  takeNewMessages(): string[] {
    const names = this.#reportNames().filter((name) => !this.#takenReportNames.has(name));
    for (const name of names) this.#takenReportNames.add(name);
    return names.map((name) => this.#readReport(name).message).sort();
  }

  /** Whether any report still applies. One about a file that has changed since, as in watch mode, does not. */
  hasUnresolvedReport(): boolean {
    return this.#reportNames().some((name) => {
      const { about } = this.#readReport(name);
      if (!about) return true;
      return fs.existsSync(about.path) && hashOf(fs.readFileSync(about.path)) === about.hash;
    });
  }

  #reportNames(): string[] {
    return fs.existsSync(this.path) ? fs.readdirSync(this.path).filter((name) => name.endsWith(".report")) : [];
  }

  #readReport(name: string): ProblemReport {
    return JSON.parse(fs.readFileSync(join(this.path, name), "utf8")) as ProblemReport;
  }
}
