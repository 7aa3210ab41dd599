// The last defense of the user's sources under `break-if exec`. The command's own process watches each source that a
// tool has read lowered. If lowered text takes its place, by whatever means, the source is written back.
import fs from "node:fs";
import { dirname, relative } from "node:path";
import { foldersUpFrom, statOf, tryReadBytes } from "../../hosts/files.ts";
import { usesSyntax } from "../../text/index.ts";
import { decode } from "../../hosts/encoding.ts";
import { printMessage } from "./run-command.ts";
import type { ReadNote, TimedNote } from "./journal.ts";
import type { RunFolder } from "./run-folder.ts";
import { labelsAddedByLowering } from "./lowered-labels.ts";

interface KeptSource {
  /** The latest contents that had a form. */
  bytes: Buffer;
  mode: number;
  /** If false, the file is a copy that the tool has made during the run, and the tool may remove it again. */
  isOlderThanRun: boolean;
  /** The time of the journal's latest note when the file was last read or restored. Earlier removals are ignored. */
  syncedAt: number;
  /** The file's inode, size and change time when it was last checked. While they stay, it needs no new check. */
  checkedState?: string;
  /** Whether the last check found the file missing or without a form, and could not blame the tool. */
  hasVanished?: boolean;
}

/** What a tool has done to a source. It completes the message "A tool … src/a.js". */
type Damage = "put lowered text in place of" | "read and then removed";

export class KeptSources {
  readonly #sources = new Map<string, KeptSource>();
  /** For each removed path: the time of its latest removal. */
  readonly #removalTimes = new Map<string, number>();
  #latestNoteTime = 0;
  readonly #runStartTime: number;
  /** Whether a tool has damaged any source. That fails the run, even if the source has been put back. */
  hasFoundDamage = false;

  constructor(private readonly run: RunFolder) {
    this.#runStartTime = fs.statSync(run.path).birthtimeMs;
  }

  /** How many of our files the tool has read. */
  get count(): number {
    return this.#sources.size;
  }

  /** Puts back each damaged source. This is polled, so that a source does not stay lowered while a tool watches. */
  restoreLost(): void {
    this.#readJournal();
    for (const [path, source] of this.#sources) {
      const stats = statOf(path);
      const state = stats ? [stats.ino, stats.size, stats.ctimeMs].join() : "missing";
      if (state === source.checkedState) continue;
      source.checkedState = state;
      // A removal is noted before it happens, but that may have been after the journal was read above.
      this.#readJournal();
      const bytes = stats?.isFile() ? tryReadBytes(path) : undefined;
      this.#handleChange(path, source, bytes);
    }
  }

  /**
   * At the end of the run, saves a copy of each source that is gone or has lost its forms. A native program may have
   * removed or minified it, but that looks just like a change by the user, so the file itself stays as it is.
   */
  rescueVanished(): void {
    const vanishedPaths: string[] = [];
    for (const [path, source] of this.#sources) {
      if (!source.isOlderThanRun || !source.hasVanished) continue;
      this.run.rescue(path, source.bytes);
      vanishedPaths.push(path);
    }
    const [firstPath, ...otherPaths] = vanishedPaths;
    if (firstPath === undefined) return;
    const names = relative(".", firstPath) + (otherPaths.length > 0 ? ` and ${otherPaths.length} more` : "");
    printMessage(
      `During the run, ${names} lost the syntax or went away. If that was not you, see the copies in ${this.run.rescueFolder}.`,
    );
  }

  #readJournal(): void {
    for (const note of this.run.journal.takeNewNotes()) {
      this.#latestNoteTime = Math.max(this.#latestNoteTime, note.time);
      if (note.kind === "removal") this.#removalTimes.set(note.path, note.time);
      else this.#recordRead(note);
    }
  }

  #recordRead(note: ReadNote & TimedNote): void {
    const update = {
      bytes: this.run.readEntry(note.backupName),
      mode: note.mode,
      syncedAt: note.time,
      checkedState: undefined,
    };
    const source = this.#sources.get(note.path);
    // A known source is changed in place, since `restoreLost` may be holding it.
    if (source) Object.assign(source, update);
    else this.#sources.set(note.path, { ...update, isOlderThanRun: note.fileCreatedAt <= this.#runStartTime });
  }

  /** Acts on what a source's file holds now. `bytes` is `undefined` if the file is missing or cannot be read. */
  #handleChange(path: string, source: KeptSource, bytes: Buffer | undefined): void {
    source.hasVanished = false;
    if (bytes?.equals(source.bytes)) return;
    const text = bytes ? decodeLeniently(bytes) : "";
    if (bytes && usesSyntax(text, path)) {
      // The user has saved an edit, so that is the version to keep.
      source.bytes = bytes;
      return;
    }
    const damage = this.#findDamage(path, source, text);
    if (!damage) {
      source.hasVanished = true;
      return;
    }
    this.#restore(path, source, damage);
    source.syncedAt = this.#latestNoteTime;
  }

  /** Takes the file's `text`, which has no form. Returns `undefined` if the change may be the user's, and must stay. */
  #findDamage(path: string, source: KeptSource, text: string): Damage | undefined {
    if (labelsAddedByLowering(text, decodeLeniently(source.bytes)).length > 0) return "put lowered text in place of";
    // A tool may move a file by reading it, writing the lowered text elsewhere, and removing it or a folder around it.
    const wasRemovedByTool = foldersUpFrom(path).some(
      (pathOrFolder) => (this.#removalTimes.get(pathOrFolder) ?? 0) > source.syncedAt,
    );
    return wasRemovedByTool && source.isOlderThanRun ? "read and then removed" : undefined;
  }

  #restore(path: string, source: KeptSource, damage: Damage): void {
    this.hasFoundDamage = true;
    const problem = `A tool ${damage} ${relative(".", path)}, which uses the syntax.`;
    try {
      writeSourceBack(path, source);
      printMessage(`${problem} Under break-if exec, tools read it lowered. The source is back.`);
    } catch (error) {
      const rescued = this.run.rescue(path, source.bytes);
      printMessage(`${problem} It cannot be put back (${(error as Error).message}). Copy it from ${rescued}.`);
    }
  }
}

const OWNER_WRITE_BIT = 0o200;

/** A symbolic link at the path is replaced. A file is overwritten in place, so that its hard links are mended too. */
function writeSourceBack(path: string, { bytes, mode }: KeptSource): void {
  fs.mkdirSync(dirname(path), { recursive: true });
  if (fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) fs.unlinkSync(path);
  if (fs.existsSync(path)) fs.chmodSync(path, mode | OWNER_WRITE_BIT);
  fs.writeFileSync(path, bytes);
  fs.chmodSync(path, mode);
}

function decodeLeniently(bytes: Buffer): string {
  try {
    return decode(bytes, "").text;
  } catch {
    return bytes.toString("latin1");
  }
}
