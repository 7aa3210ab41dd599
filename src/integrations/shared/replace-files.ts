import {
  chmodSync,
  chownSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
  type Stats,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { foldersUpFrom } from "../../hosts/files.ts";
import { realPathOf } from "./paths.ts";

const INTERRUPTS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** The message names the file, and says whether any file has changed. */
export class RewriteError extends Error {}

interface StagedFile {
  /** The path of the temporary file that has the new content. */
  temporary: string;
  isDeleted: boolean;
  hasNewFolder: boolean;
  /** The file as it was, for a rollback. A new file has none. */
  original: { bytes: Buffer; stats: Stats } | undefined;
}

/**
 * Changes all files or none. A path that does not exist is created, and one whose content is `undefined` is deleted.
 * Folders are created as needed, and go with their last file.
 * The new contents are written beside their files first, so that a full disk, a locked folder or an interrupt changes
 * nothing. Once the renaming has begun, an interrupt no longer stops it.
 */
export async function replaceFiles(contents: Map<string, Buffer | undefined>): Promise<void> {
  const staged = new Map<string, StagedFile>();
  let isInterrupted = false;
  function cleanUp(): void {
    for (const { temporary, isDeleted, hasNewFolder } of staged.values()) {
      rmSync(temporary, { force: true });
      if (isDeleted || hasNewFolder) removeEmptyFolders(dirname(temporary));
    }
    for (const signal of INTERRUPTS) process.off(signal, onInterrupt);
  }
  function onInterrupt(signal: NodeJS.Signals): void {
    cleanUp();
    isInterrupted = true;
    // Our handlers are gone, so the same signal ends the process, unless the caller has a handler of its own.
    process.kill(process.pid, signal);
  }

  for (const signal of INTERRUPTS) process.on(signal, onInterrupt);
  try {
    for (const [path, bytes] of contents) {
      try {
        stageFile(staged, path, bytes);
      } catch (error) {
        throw createRewriteError(path, error);
      }
      // Yield to the event loop. This is the only point at which `onInterrupt` can run.
      await setImmediate();
      if (isInterrupted) throw createRewriteError(path, new Error("interrupted"));
    }
    moveIntoPlace(staged);
  } finally {
    cleanUp();
  }
}

function stageFile(staged: Map<string, StagedFile>, path: string, bytes: Buffer | undefined): void {
  const exists = lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  // Replacing a symbolic link would leave its target unchanged.
  const target = exists ? realPathOf(path) : path;
  if (staged.has(target)) return;
  // The name is shortened so that it stays within the file system's limit.
  const shortName = basename(target).slice(0, 50);
  const temporary = join(dirname(target), `.${shortName}.${process.pid}.${staged.size}.tmp`);
  const original = exists ? { bytes: readFileSync(target), stats: statSync(target) } : undefined;
  const hasNewFolder = !exists && mkdirSync(dirname(target), { recursive: true }) !== undefined;
  staged.set(target, { temporary, original, hasNewFolder, isDeleted: bytes === undefined });
  if (bytes) writeTemporary(temporary, bytes, original?.stats);
}

/** Removes the folder, and then each one above it, as long as they are empty. */
function removeEmptyFolders(folder: string): void {
  for (const path of foldersUpFrom(folder)) {
    try {
      rmdirSync(path);
    } catch (error) {
      // The folder may have gone with another file.
      if ((error as NodeJS.ErrnoException).code !== "ENOENT") return;
    }
  }
}

/** Creates `temporary` with the permissions in `stats`, if there are any. For root, it also gets the same owner. */
function writeTemporary(temporary: string, bytes: Buffer, stats: Stats | undefined): void {
  writeFileSync(temporary, bytes, { flag: "wx", mode: stats?.mode, flush: true });
  if (!stats) return;
  if (process.getuid?.() === 0) chownSync(temporary, stats.uid, stats.gid);
  // The umask may have removed bits from the mode that `writeFileSync` was given.
  chmodSync(temporary, stats.mode);
}

/** Renames each temporary file to its target. If one fails, the files that were already changed are restored. */
function moveIntoPlace(staged: Map<string, StagedFile>): void {
  const changed: [string, StagedFile][] = [];
  for (const [target, file] of staged) {
    try {
      if (file.isDeleted) rmSync(target);
      else renameSync(file.temporary, target);
      changed.push([target, file]);
    } catch (error) {
      throw createRewriteError(target, error, rollBack(changed));
    }
  }
}

/** Returns the paths of the files that could not be restored. */
function rollBack(changed: [string, StagedFile][]): string[] {
  const stillChanged: string[] = [];
  for (const [path, { temporary, original }] of changed) {
    try {
      if (original) {
        writeTemporary(temporary, original.bytes, original.stats);
        renameSync(temporary, path);
      } else {
        rmSync(path);
      }
    } catch {
      stillChanged.push(path);
    }
  }
  return stillChanged;
}

function createRewriteError(path: string, cause: unknown, stillChanged: string[] = []): RewriteError {
  const outcome =
    stillChanged.length === 0
      ? "No file was changed."
      : `These files were changed, and could not be restored: ${stillChanged.join(", ")}`;
  return new RewriteError(`${path}: cannot be rewritten (${(cause as Error).message}). ${outcome}`);
}
