import { chmodSync, chownSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { InputError } from "./usage.ts";

/** Writes all new contents beside their files first, so that a full disk or a locked folder changes nothing. */
export function replaceFiles(contents: Map<string, Buffer>): void {
  const staged = new Map<string, string>();
  try {
    for (const [path, bytes] of contents) {
      // Replacing a link would leave its target as it was.
      const target = realpathSync(path);
      if (staged.has(target)) continue;
      const temporary = join(dirname(target), `.${basename(target).slice(0, 100)}.${process.pid}.${staged.size}.tmp`);
      staged.set(target, temporary);
      try {
        stage(temporary, target, bytes);
      } catch (error) {
        throw new InputError(`${path}: cannot be rewritten (${(error as Error).message}). No file was changed.`);
      }
    }
    for (const [target, temporary] of staged) renameSync(temporary, target);
  } finally {
    for (const temporary of staged.values()) rmSync(temporary, { force: true });
  }
}

function stage(temporary: string, target: string, bytes: Buffer): void {
  const { mode, uid, gid } = statSync(target);
  writeFileSync(temporary, bytes, { flag: "wx", mode, flush: true });
  if (process.getuid?.() === 0) chownSync(temporary, uid, gid);
  // The umask has taken bits from the mode given above.
  chmodSync(temporary, mode);
}
