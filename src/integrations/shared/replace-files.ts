import { chmodSync, chownSync, readFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { setImmediate } from "node:timers/promises";

const INTERRUPTS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** The message names the file. */
export class RewriteError extends Error {}

interface StagedFile {
  /** The path of the temporary file that has the new content. */
  temporary: string;
  /** The old content, for a rollback. */
  original: Buffer;
}

/**
 * Replaces all files or none. The new contents are written beside their files first, so that a full disk, a locked
 * folder or an interrupt changes nothing. Once the renaming has begun, an interrupt no longer stops it.
 */
export async function replaceFiles(contents: Map<string, Buffer>): Promise<void> {
  const staged = new Map<string, StagedFile>();
  let isInterrupted = false;
  function cleanUp(): void {
    for (const { temporary } of staged.values()) rmSync(temporary, { force: true });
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
      // Replacing a symbolic link would leave its target unchanged.
      const target = realpathSync(path);
      if (staged.has(target)) continue;
      // The name is shortened so that it stays within the file system's limit.
      const shortName = basename(target).slice(0, 50);
      const temporary = join(dirname(target), `.${shortName}.${process.pid}.${staged.size}.tmp`);
      try {
        staged.set(target, { temporary, original: readFileSync(target) });
        writeTemporary(temporary, target, bytes);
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

/** Creates `temporary` with the permissions of `target`. For root, it also gets the same owner. */
function writeTemporary(temporary: string, target: string, bytes: Buffer): void {
  const { mode, uid, gid } = statSync(target);
  writeFileSync(temporary, bytes, { flag: "wx", mode, flush: true });
  if (process.getuid?.() === 0) chownSync(temporary, uid, gid);
  // The umask may have removed bits from the mode that `writeFileSync` was given.
  chmodSync(temporary, mode);
}

/** Renames each temporary file to its target. If one fails, the files that were already replaced are restored. */
function moveIntoPlace(staged: Map<string, StagedFile>): void {
  const moved = new Map<string, StagedFile>();
  for (const [target, file] of staged) {
    try {
      renameSync(file.temporary, target);
      moved.set(target, file);
    } catch (error) {
      for (const [path, { temporary, original }] of moved) {
        writeTemporary(temporary, path, original);
        renameSync(temporary, path);
      }
      throw createRewriteError(target, error);
    }
  }
}

function createRewriteError(path: string, cause: unknown): RewriteError {
  return new RewriteError(`${path}: cannot be rewritten (${(cause as Error).message}). No file was changed.`);
}
