// Writes the fixes and the formatting of a run in the mirror to the user's files.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { isWritable, tryReadBytes } from "../../../hosts/files.ts";
import { displayName } from "../../shared/paths.ts";
import { replaceFiles } from "../../shared/replace-files.ts";
import type { MirrorRun, UnformattedFiles } from "./tool.ts";

interface Replacement {
  path: string;
  /** What the file held when the run began. */
  original: Buffer;
  replacement: Buffer;
}

/** Call this only after a run that has ended normally. Returns a message for each file that it has left out. */
export async function writeBack(run: MirrorRun, unformatted: UnformattedFiles): Promise<string[]> {
  const failures: string[] = [];
  const contents = new Map<string, Buffer>();
  for (const { path, original, replacement } of replacementsOf(run, unformatted)) {
    if (!tryReadBytes(path)?.equals(original)) {
      failures.push(`${displayName(path)} has changed during the run, so it was not fixed.`);
    } else if (!isWritable(path)) {
      // Renaming a file over a read-only one would succeed.
      failures.push(`${displayName(path)} is read-only, so it was not fixed.`);
    } else {
      contents.set(path, replacement);
    }
  }
  await replaceFiles(contents);
  return failures;
}

function replacementsOf({ mirror, project }: MirrorRun, unformatted: UnformattedFiles): Replacement[] {
  const changes = mirror.changes();
  const changedBytes = changes.reduce((sum, { before, after }) => sum + Math.max(before.length, after.length), 0);
  assertRoomFor(changedBytes, mirror.folder);

  // The other changes are to stand-ins, or to copies that we have edited ourselves.
  const plainChanges = changes.filter(({ path, before }) => project.plainFiles.get(path)?.equals(before));
  return [
    ...plainChanges.map(({ path, before, after }) => ({ path, original: before, replacement: after })),
    ...Array.from(unformatted, ([path, { source, formatted }]) => ({
      path,
      original: Buffer.from(source),
      replacement: Buffer.from(formatted),
    })),
  ];
}

/**
 * A full disk cuts a copy short, and the tool has no special exit code for that. The tool's writes can have freed at
 * most `byteCount` bytes. So if more than that still fits, the disk was never full.
 */
function assertRoomFor(byteCount: number, folder: string): void {
  if (byteCount > 0) writeFileSync(join(folder, ".room"), Buffer.alloc(byteCount + 1));
}
