// The backstop of a run. However a tool has put lowered text in a source's place, the source comes back.
import fs from "node:fs";
import { dirname, relative } from "node:path";
import { foldersUpFrom, statOf } from "../../hosts/files.ts";
import { usesSyntax } from "../../text/index.ts";
import { decode } from "../../hosts/encoding.ts";
import { say } from "./run-command.ts";
import type { RunFolder } from "./run-folder.ts";
import { signsOfLowering } from "./lowered-labels.ts";

interface KeptSource {
  /** The newest contents with the syntax. */
  bytes: Buffer;
  mode: number;
  /** Not a copy that the run has made, and may clean up. */
  isOlderThanRun: boolean;
  /** How many notes were taken when it was last read or restored. Earlier removals do not bear on it. */
  since: number;
  /** The state of the file when it was last judged. */
  judged?: string;
  /** Whether it was then missing, or without the syntax. */
  hasVanished?: boolean;
}

export class KeptSources {
  readonly #sources = new Map<string, KeptSource>();
  /** By path: the number of the note. */
  readonly #removals = new Map<string, number>();
  #noteCount = 0;
  readonly #started: number;
  hasRestored = false;

  constructor(private readonly run: RunFolder) {
    this.#started = fs.statSync(run.path).birthtimeMs;
  }

  get count(): number {
    return this.#sources.size;
  }

  /** Called again and again, so that a source does not stay lowered for as long as a tool watches. */
  restoreLost(): void {
    this.#readJournal();
    for (const [path, source] of this.#sources) {
      const stats = statOf(path);
      const state = stats ? [stats.ino, stats.size, stats.ctimeMs].join() : "missing";
      if (state === source.judged) continue;
      source.judged = state;
      // The note of a removal comes before it, but may have come after the last look.
      this.#readJournal();
      const bytes = stats?.isFile() ? bytesOf(path) : undefined;
      const loss = this.#lossOf(path, source, bytes);
      source.hasVanished = !loss && !bytes?.equals(source.bytes);
      if (!loss) continue;
      this.#restore(path, source, loss);
      source.since = this.#noteCount;
    }
  }

  /** For the run's end. What a native program has removed or minified looks like the user's change, so a copy is kept. */
  rescueVanished(): void {
    const vanished = [...this.#sources].filter(([, { isOlderThanRun, hasVanished }]) => isOlderThanRun && hasVanished);
    if (vanished.length === 0) return;
    for (const [path, { bytes }] of vanished) this.run.rescue(path, bytes);
    const names = relative(".", vanished[0]![0]) + (vanished.length > 1 ? ` and ${vanished.length - 1} more` : "");
    say(
      `During the run, ${names} lost the syntax or went away. If that was not you, see the copies in ${this.run.rescueFolder}.`,
    );
  }

  #readJournal(): void {
    for (const note of this.run.newNotes()) {
      const since = ++this.#noteCount;
      if (note.kind === "removal") {
        this.#removals.set(note.path, since);
        continue;
      }
      const source = this.#sources.get(note.path) ?? { isOlderThanRun: note.born <= this.#started };
      const read = { bytes: this.run.contentsOf(note.original), mode: note.mode, since, judged: undefined };
      this.#sources.set(note.path, Object.assign(source, read));
    }
  }

  /** What the run has done to the source, if it is lost. Any other change may be the user's, and stays. */
  #lossOf(path: string, source: KeptSource, bytes: Buffer | undefined): string | undefined {
    if (bytes?.equals(source.bytes)) return undefined;
    const text = bytes ? textIn(bytes) : "";
    if (usesSyntax(text, path)) return void (source.bytes = bytes!);
    if (signsOfLowering(text, textIn(source.bytes)).length > 0) return "put lowered text in place of";
    // A tool may move a file by reading, writing and removing it.
    const isRemoved = foldersUpFrom(path).some((one) => (this.#removals.get(one) ?? 0) > source.since);
    return isRemoved && source.isOlderThanRun ? "read and then removed" : undefined;
  }

  #restore(path: string, { bytes, mode }: KeptSource, loss: string): void {
    this.hasRestored = true;
    const problem = `A tool ${loss} ${relative(".", path)}, which uses the syntax.`;
    try {
      fs.mkdirSync(dirname(path), { recursive: true });
      // A file is written in place, so that its other hard links come back too.
      if (fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) fs.unlinkSync(path);
      if (fs.existsSync(path)) fs.chmodSync(path, mode | 0o200);
      fs.writeFileSync(path, bytes);
      fs.chmodSync(path, mode);
      say(`${problem} Under break-if exec, tools read it lowered. The source is back.`);
    } catch (error) {
      const rescued = this.run.rescue(path, bytes);
      say(`${problem} It cannot be put back (${(error as Error).message}). Copy it from ${rescued}.`);
    }
  }
}

function textIn(bytes: Buffer): string {
  try {
    return decode(bytes, "").text;
  } catch {
    return bytes.toString("latin1");
  }
}

function bytesOf(path: string): Buffer | undefined {
  try {
    return fs.readFileSync(path);
  } catch {
    return undefined;
  }
}
