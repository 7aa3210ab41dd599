// Creates and removes the temporary folder of a mirror, and sweeps those that a killed run has left.
import { lstatSync, mkdtempSync, rmdirSync, unlinkSync } from "node:fs";
import { hostname, tmpdir } from "node:os";
import { join } from "node:path";
import { entriesIn } from "../../../hosts/files.ts";
import { hashOf } from "../run-folder.ts";
import { realPathOf } from "../../shared/paths.ts";

const PREFIX = "break-if-mirror-";
/** Containers may share a temporary folder, and a process ID means something only in its own. */
const HOST_PREFIX = `${PREFIX}${hashOf(hostname()).slice(0, 6)}-`;
/** A mirror whose process we cannot ask is stale at this age. */
const MAX_AGE_MS = 60 * 60 * 1000;

/** Only its owner may enter the folder. Its name holds our process ID. */
export function createMirrorFolder(): string {
  return realPathOf(mkdtempSync(join(tmpdir(), `${HOST_PREFIX}${process.pid}-`)));
}

/**
 * Removes the entries one by one, and enters only real folders. A recursive delete could pass through a link, into the
 * user's project. What cannot be removed is left for a later sweep.
 */
export function removeMirrorFolder(folder: string): void {
  for (const entry of entriesIn(folder)) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) removeMirrorFolder(path);
    else ignoreErrors(() => unlinkSync(path));
  }
  ignoreErrors(() => rmdirSync(folder));
}

export function sweepStaleMirrors(): void {
  const candidates = entriesIn(tmpdir()).filter((entry) => entry.name.startsWith(PREFIX) && entry.isDirectory());
  for (const { name } of candidates) {
    if (isStale(name)) removeMirrorFolder(join(tmpdir(), name));
  }
}

function isStale(name: string): boolean {
  // Another run may be sweeping too.
  const stats = lstatSync(join(tmpdir(), name), { throwIfNoEntry: false });
  const user = process.geteuid?.();
  if (!stats || (user !== undefined && stats.uid !== user)) return false;
  if (!name.startsWith(HOST_PREFIX)) return Date.now() - stats.mtimeMs > MAX_AGE_MS;
  return hasEnded(parseInt(name.slice(HOST_PREFIX.length)));
}

function hasEnded(pid: number): boolean {
  try {
    // Signal 0 only asks whether the process exists.
    process.kill(pid, 0);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ESRCH";
  }
}

function ignoreErrors(action: () => void): void {
  try {
    action();
  } catch {
    // A file that is in use on Windows cannot be removed. That must not change the command's verdict.
  }
}
