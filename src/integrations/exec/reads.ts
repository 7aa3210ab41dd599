// Redirects each read of one of our files to a lowered copy on the disk. Since the copy is a real file, descriptors
// and streams need no handling of their own.
import fs, { type BigIntStats, type Stats } from "node:fs";
import { intercept } from "./intercept.ts";
import type { RunFolder } from "./run-folder.ts";
import { ensureLoweredCopy, pathOfFsArgument, type FileAccess } from "./sources.ts";
import { isForWriting } from "./writes.ts";

/** Installs the interceptors. They do nothing while `readsLowered` returns false. */
export function lowerReads(run: RunFolder, readsLowered: () => boolean): void {
  function loweredCopyFor(pathArgument: unknown, access: FileAccess): string | undefined {
    const path = pathOfFsArgument(pathArgument);
    if (path === undefined || !readsLowered()) return undefined;
    return ensureLoweredCopy(run, path, access);
  }

  /** Replaces the path in `args` by that of the copy, unless `flag` opens the file for writing. */
  function redirect(args: unknown[], flag: unknown): void {
    if (isForWriting(flag)) return;
    args[0] = loweredCopyFor(args[0], "read") ?? args[0];
  }

  intercept("readFile", (args) => {
    const options = args[1] as { flag?: unknown } | undefined;
    redirect(args, options?.flag);
  });
  intercept("open", (args) => redirect(args, args[1]));
  intercept("openAsBlob", (args) => redirect(args, "r"));

  // Some tools ask for the size first, and then read just that much. So they must get the size of the copy.
  for (const name of ["stat", "lstat"]) {
    intercept(name, ([path]) => (result) => {
      const stats = result as Stats | BigIntStats;
      const copy = stats.isFile() ? loweredCopyFor(path, "stat") : undefined;
      if (copy) stats.size = fs.statSync(copy, { bigint: typeof stats.size === "bigint" }).size;
    });
  }
}
