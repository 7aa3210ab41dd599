// The state of one run of `init`: the files that it has changed in memory, and notes on what the user must do by hand.
import { realpathSync } from "node:fs";
import { relative, sep } from "node:path";
import { isInNodeModules, isWritable, statOf } from "../../hosts/files.ts";
import { ConfigFile, LeftAloneError, UnreadableConfigError } from "./config-file.ts";

export const OUR_PACKAGE = "babel-plugin-break-if";

/** The bits of a file's mode that let its owner, its group or anyone else write to it. */
const WRITE_PERMISSIONS = 0o222;

export interface SetupNote {
  path: string;
  message: string;
  /** The lines that the user should add to the file by hand. */
  lines: string[];
  /** Whether the file is broken, which makes the command exit with an error. */
  isFailure?: boolean;
}

export class Setup {
  readonly notes: SetupNote[] = [];
  /** Whether some tool is known to compile the sources. */
  hasCompiler = false;
  readonly #filesByRealPath = new Map<string, ConfigFile>();

  constructor(readonly root: string) {}

  /** The files that need saving, new ones included. */
  get changed(): ConfigFile[] {
    return [...this.#filesByRealPath.values()].filter(({ text, original }) => text !== (original ?? ""));
  }

  /** Returns the same object for all symbolic links to one file. The file need not exist. */
  open(path: string): ConfigFile {
    const realPath = statOf(path) ? realpathSync(path) : path;
    if (!this.#filesByRealPath.has(realPath)) this.#filesByRealPath.set(realPath, new ConfigFile(realPath));
    return this.#filesByRealPath.get(realPath)!;
  }

  /** Adds a note for the user. Notes with the same path and message are merged. */
  note(path: string, message: string, lines: string[] = [], isFailure = false): void {
    const existing = this.notes.find((note) => note.path === path && note.message === message);
    if (!existing) {
      this.notes.push({ path, message, lines, isFailure });
      return;
    }
    const hasNewLine = lines.some((line) => !existing.lines.includes(line));
    if (hasNewLine) existing.lines = [...existing.lines, ...lines];
  }

  /**
   * Runs `change` on the file, and keeps all of its edits or none. If `change` throws a `LeftAloneError`, or the file
   * must not be written, the edits are undone, and a note asks the user to add `manualLines`.
   */
  attempt(path: string, manualLines: string[], change: (file: ConfigFile) => void): void {
    let file: ConfigFile | undefined;
    let textBefore = "";
    try {
      file = this.open(path);
      textBefore = file.text;
      change(file);
      if (file.text !== textBefore) this.#assertWritable(file.path);
    } catch (error) {
      if (!(error instanceof LeftAloneError)) throw error;
      if (file) file.text = textBefore;
      const isFailure = error instanceof UnreadableConfigError;
      const reason = isFailure ? `cannot be read (${error.message})` : `left as it is, since ${error.message}`;
      this.note(path, `${reason}.${manualLines.length > 0 ? " It needs:" : ""}`, manualLines, isFailure);
    }
  }

  #assertWritable(path: string): void {
    const pathFromRoot = sep + relative(this.root, path);
    if (pathFromRoot.startsWith(`${sep}..${sep}`) || isInNodeModules(pathFromRoot)) {
      throw new LeftAloneError("it is outside this project");
    }
    const stats = statOf(path);
    if (!stats) return;
    // The mode is checked too, because the superuser has access even to a read-only file.
    const isReadOnly = (stats.mode & WRITE_PERMISSIONS) === 0 || !isWritable(path);
    if (isReadOnly) throw new LeftAloneError("it is read-only");
  }
}
