import {
  constants,
  copyFileSync,
  mkdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, parse, relative, sep } from "node:path";
import { entriesIn, statOf } from "../../../hosts/files.ts";
import { displayName, isWithin, realPathOf } from "../../shared/paths.ts";
import type { Project } from "./project.ts";

/** The kinds of file that a tool may read as configuration. */
const POSSIBLE_CONFIG_FILE = /\.(jsonc?|\w*ignore|editorconfig|[cm]?[jt]s)$/;

const modifiedTimeOf = (path: string): number | undefined => statOf(path)?.mtimeMs;

const escapeAsInJson = (text: string): string => JSON.stringify(text).slice(1, -1);

/**
 * A counterpart of the whole disk in a temporary folder: `/app/a.ts` is at `<folder>/app/a.ts`. Our files are there
 * as lowered text, the project's other files are copies, and all else is reached by links. Our files are neither
 * copied nor linked, so no tool can write to their sources.
 *
 * An "original" is a file or folder outside the mirror. Each `path` parameter is the absolute path of an original.
 */
export class Mirror {
  readonly #diskRoot = parse(process.cwd()).root;
  /** For each copied file: when the original and the copy had last been modified, at the time of copying. */
  readonly #modifiedTimes = new Map<string, { original: number | undefined; copy: number }>();

  constructor(
    private readonly folder: string,
    project: Project,
  ) {
    const { ourFiles, copied, links } = project;
    const folders = this.#foldersToCreate(project);
    for (const path of folders) mkdirSync(this.toMirrorPath(path), { recursive: true });

    const entryPaths = [...folders].flatMap((parent) => entriesIn(parent).map(({ name }) => join(parent, name)));
    for (const path of entryPaths) {
      if (folders.has(path) || ourFiles.has(path)) continue;
      // A link to a folder that holds the mirror would make a cycle.
      if (isWithin(path, folder)) continue;
      if (copied.has(path)) this.#copyOrLink(path, links.get(path));
      else this.#link(path, links.get(path));
    }
    for (const { path, text } of ourFiles.values()) this.write(path, text);
  }

  toMirrorPath(path: string): string {
    return join(this.folder, relative(this.#diskRoot, path));
  }

  /** Returns a tool's output with the originals' paths in place of the mirror's, also where JSON has escaped them. */
  withOriginalPaths(output: string): string {
    const mirrorRoot = this.folder + sep;
    return output
      .replaceAll(mirrorRoot, this.#diskRoot)
      .replaceAll(escapeAsInJson(mirrorRoot), escapeAsInJson(this.#diskRoot));
  }

  /** Changes what a tool reads at a path. The original never changes, not even by `writeChangesBack`. */
  write(path: string, text: string): void {
    const mirrorPath = this.toMirrorPath(path);
    // If the file's folder is only a link, writing would reach the original.
    if (!isWithin(this.folder, realPathOf(dirname(mirrorPath)))) throw new Error(`${path} lies outside the project.`);
    this.#modifiedTimes.delete(path);
    // The entry itself may be a link too, so it is removed first.
    rmSync(mirrorPath, { force: true });
    mkdirSync(dirname(mirrorPath), { recursive: true });
    writeFileSync(mirrorPath, text);
  }

  /** Writes each copy that a tool has fixed or formatted over its original. Returns a message for each failure. */
  writeChangesBack(): string[] {
    const failures: string[] = [];
    for (const [path, times] of this.#modifiedTimes) {
      const mirrorPath = this.toMirrorPath(path);
      if (modifiedTimeOf(mirrorPath) === times.copy) continue;
      if (modifiedTimeOf(path) !== times.original) {
        failures.push(`${displayName(path)} has changed during the run, so it was not fixed.`);
        continue;
      }
      try {
        writeFileSync(path, readFileSync(mirrorPath));
      } catch (error) {
        failures.push(`${displayName(path)} could not be fixed: ${(error as Error).message}`);
      }
    }
    return failures;
  }

  /**
   * Returns the folders that must be real in the mirror, since a write through a link would reach the user's files.
   * They are the working directory and its ancestors, and the ancestors of each file or link that we put there.
   */
  #foldersToCreate({ ourFiles, copied, links }: Project): Set<string> {
    const folders = new Set([this.#diskRoot]);
    const madeUpFileInCwd = join(process.cwd(), "_");
    for (const path of [madeUpFileInCwd, ...ourFiles.keys(), ...copied, ...links.keys()]) {
      let parent = dirname(path);
      while (!folders.has(parent) && parent !== dirname(parent)) {
        folders.add(parent);
        parent = dirname(parent);
      }
    }
    return folders;
  }

  #copyOrLink(path: string, target: string | undefined): void {
    const wasCopied = this.#tryCopy(path);
    if (!wasCopied) this.#link(path, target);
  }

  /** Returns false if the file is gone, or may not be read. */
  #tryCopy(path: string): boolean {
    const mirrorPath = this.toMirrorPath(path);
    const original = modifiedTimeOf(path);
    try {
      copyFileSync(path, mirrorPath, constants.COPYFILE_FICLONE);
    } catch (error) {
      if (["EACCES", "EPERM", "ENOENT"].includes((error as NodeJS.ErrnoException).code!)) return false;
      throw error;
    }
    this.#modifiedTimes.set(path, { original, copy: statSync(mirrorPath).mtimeMs });
    return true;
  }

  /** Makes the mirror's `path` a link to the mirror's `target`. Without a target, it links to the original. */
  #link(path: string, target: string | undefined): void {
    const isFile = statOf(path)?.isFile() ?? false;
    try {
      symlinkSync(target ? this.toMirrorPath(target) : path, this.toMirrorPath(path), isFile ? "file" : "junction");
    } catch (error) {
      // On Windows, a link to a file needs a privilege. Without it, a file that may matter is copied instead.
      if ((error as NodeJS.ErrnoException).code !== "EPERM") throw error;
      if (!target && isFile && POSSIBLE_CONFIG_FILE.test(path)) this.#tryCopy(path);
    }
  }
}
