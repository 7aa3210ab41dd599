// The state of one run of `init` or `eject`: the files that it has changed in memory, and what it must tell the user.
import { realpathSync } from "node:fs";
import { relative } from "node:path";
import { isInNodeModules, isWritable, statOf } from "../../hosts/files.ts";
import { isWithin } from "../shared/paths.ts";
import { ConfigFile, LeftAloneError, UnreadableConfigError } from "./config-file.ts";
import { ProjectTree } from "./project-tree.ts";

export const OUR_PACKAGE = "babel-plugin-break-if";

/** The bits of a file's mode that let its owner, its group or anyone else write to it. */
const WRITE_PERMISSIONS = 0o222;

/** Matches a file whose first comments say that a tool has written it. */
const GENERATED_HEADER =
  /^(\s*(\/\/|\/?\*|#|\{).*\n){0,5}\s*(\/\/|\/?\*|#).*(@generated|auto-?generated|do not (edit|modify))/i;

export interface SetupNote {
  /** A task is left to the user. A remark only informs. A failure makes the command exit with an error. */
  kind: "task" | "remark" | "failure";
  path: string;
  message: string;
  /** The lines that the user should add to the file, or take out of it. */
  lines: string[];
}

export class Setup {
  readonly notes: SetupNote[] = [];
  /** The commands and configs of which `init` cannot tell what they need, each as it is shown to the user. */
  readonly unknown = new Set<string>();
  /** The names of the scripts in all members. */
  readonly scriptNames = new Set<string>();
  readonly tree: ProjectTree;
  readonly #filesByRealPath = new Map<string, ConfigFile>();

  constructor(
    readonly root: string,
    private readonly command: "init" | "eject",
  ) {
    this.tree = new ProjectTree(root);
  }

  /** The files that need saving, new and deleted ones included. */
  get changed(): ConfigFile[] {
    const files = [...this.#filesByRealPath.values()];
    return files.filter(({ text, original, isDeleted }) => isDeleted || text !== (original ?? ""));
  }

  /** The new bytes of those files, in the form that `replaceFiles` takes. */
  get contents(): Map<string, Buffer | undefined> {
    return new Map(
      this.changed.map(({ path, text, encode, isDeleted }) => [path, isDeleted ? undefined : encode(text)]),
    );
  }

  get failures(): SetupNote[] {
    return this.notes.filter(({ kind }) => kind === "failure");
  }

  /** Returns the same object for all symbolic links to one file. The file need not exist. */
  open(path: string): ConfigFile {
    const realPath = statOf(path) ? realpathSync(path) : path;
    if (!this.#filesByRealPath.has(realPath)) this.#filesByRealPath.set(realPath, new ConfigFile(realPath));
    return this.#filesByRealPath.get(realPath)!;
  }

  /** Returns `undefined` if `read` cannot make sense of the file. It leaves no note: an attempt to change the file will. */
  tryRead<Result>(path: string, read: (file: ConfigFile) => Result): Result | undefined {
    try {
      return read(this.open(path));
    } catch (error) {
      if (error instanceof LeftAloneError) return undefined;
      throw error;
    }
  }

  /** Whether a file is on disk, and this run does not delete it. */
  hasFile(path: string): boolean {
    return statOf(path)?.isFile() === true && !this.#filesByRealPath.get(path)?.isDeleted;
  }

  /** Returns a path as the user is shown it. */
  nameOf(path: string): string {
    return relative(this.root, path);
  }

  /** Adds a note for the user. Notes with the same path and message are merged. */
  note(kind: SetupNote["kind"], path: string, message: string, lines: string[] = []): void {
    const existing = this.notes.find((note) => note.path === path && note.message === message);
    if (existing) existing.lines = [...new Set([...existing.lines, ...lines])];
    else this.notes.push({ kind, path, message, lines });
  }

  /**
   * Runs `change` on the file, and keeps all of its edits or none. If `change` throws a `LeftAloneError`, or the file
   * must not be written, the edits are undone, and a note asks the user to add `manualLines`. Returns whether they stay.
   */
  attempt(path: string, manualLines: string[], change: (file: ConfigFile) => void): boolean {
    let file: ConfigFile | undefined;
    let before = { text: "", isDeleted: false, isGuessed: false };
    try {
      file = this.open(path);
      before = { text: file.text, isDeleted: file.isDeleted, isGuessed: file.isGuessed };
      change(file);
      if (file.text !== before.text) this.#assertMayChange(file);
      return true;
    } catch (error) {
      if (!(error instanceof LeftAloneError)) throw error;
      if (file) Object.assign(file, before);
      this.#noteLeftAlone(path, error, manualLines);
      return false;
    }
  }

  #noteLeftAlone(path: string, error: LeftAloneError, manualLines: string[]): void {
    const isBroken = error instanceof UnreadableConfigError;
    // `eject` changes all files or none.
    const stopsEject = error instanceof ReadOnlyConfigError && this.command === "eject";
    const reason = isBroken ? `cannot be read (${error.message})` : `left as it is, since ${error.message}`;
    const message = `${reason}.${manualLines.length > 0 ? " It needs:" : ""}`;
    this.note(isBroken || stopsEject ? "failure" : "task", path, message, manualLines);
  }

  #assertMayChange(file: ConfigFile): void {
    const { path, original } = file;
    if (!isWithin(this.root, path) || isInNodeModules(`/${this.nameOf(path)}`)) {
      throw new LeftAloneError("it is outside this project");
    }
    if (this.command === "init" && GENERATED_HEADER.test(original ?? "")) throw new LeftAloneError("it is generated");
    if (this.command === "init" && this.tree.isIgnored(path)) throw new LeftAloneError("Git ignores it");
    file.assertParses();
    const stats = statOf(path);
    if (!stats) return;
    // The mode is checked too, because the superuser has access even to a read-only file.
    const isReadOnly = (stats.mode & WRITE_PERMISSIONS) === 0 || !isWritable(path);
    if (isReadOnly) throw new ReadOnlyConfigError("it is read-only");
  }
}

class ReadOnlyConfigError extends LeftAloneError {}
