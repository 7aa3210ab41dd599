import { mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { TestRunner } from "vitest";

/** On Windows, a symbolic link takes Developer Mode or an administrator. */
function canCreateSymlinks() {
  const folder = mkdtempSync(join(tmpdir(), "break-if-"));
  try {
    symlinkSync("target", join(folder, "link"));
    return true;
  } catch (error) {
    if (error.code !== "EPERM") throw error;
    return false;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function skipWithoutSymlinks() {
  if (!canCreateSymlinks()) TestRunner.getCurrentTest()?.context.skip("This user cannot create symbolic links.");
}

/** Skips the running test if this user may not create the link. A junction to a folder needs no privilege. */
export function createSymlink(target, path) {
  skipWithoutSymlinks();
  symlinkSync(target, path);
}
