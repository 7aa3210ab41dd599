import { chmodSync, chownSync, readFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { InputError } from "./usage.ts";

const INTERRUPTS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

interface Staged {
  temporary: string;
  original: Buffer;
}

/**
 * Replaces all files or none. The new contents are written beside their files first, so that a full disk, a locked
 * folder or an interrupt changes nothing. An interrupt that comes once the files are being swapped is too late.
 */
export async function replaceFiles(contents: Map<string, Buffer>): Promise<void> {
  const staged = new Map<string, Staged>();
  function cleanUp(): void {
    for (const { temporary } of staged.values()) rmSync(temporary, { force: true });
    for (const signal of INTERRUPTS) process.off(signal, stop);
  }
  function stop(signal: NodeJS.Signals): void {
    cleanUp();
    process.kill(process.pid, signal);
  }

  for (const signal of INTERRUPTS) process.on(signal, stop);
  try {
    for (const [path, bytes] of contents) {
      // Replacing a link would leave its target as it was.
      const target = realpathSync(path);
      if (staged.has(target)) continue;
      const temporary = join(dirname(target), `.${basename(target).slice(0, 50)}.${process.pid}.${staged.size}.tmp`);
      try {
        staged.set(target, { temporary, original: readFileSync(target) });
        stage(temporary, target, bytes);
      } catch (error) {
        throw notRewritten(path, error);
      }
      // Signals are handled only here.
      await setImmediate();
    }
    swap(staged);
  } finally {
    cleanUp();
  }
}

function stage(temporary: string, target: string, bytes: Buffer): void {
  const { mode, uid, gid } = statSync(target);
  writeFileSync(temporary, bytes, { flag: "wx", mode, flush: true });
  if (process.getuid?.() === 0) chownSync(temporary, uid, gid);
  // The umask has taken bits from the mode given above.
  chmodSync(temporary, mode);
}

function swap(staged: Map<string, Staged>): void {
  const swapped = new Map<string, Staged>();
  for (const [target, file] of staged) {
    try {
      renameSync(file.temporary, target);
      swapped.set(target, file);
    } catch (error) {
      for (const [path, { temporary, original }] of swapped) {
        stage(temporary, path, original);
        renameSync(temporary, path);
      }
      throw notRewritten(target, error);
    }
  }
}

function notRewritten(path: string, cause: unknown): InputError {
  return new InputError(`${path}: cannot be rewritten (${(cause as Error).message}). No file was changed.`);
}
