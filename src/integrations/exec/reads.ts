// A read is led to the file's lowered copy, so that descriptors and streams need no care of their own.
import fs, { type BigIntStats, type Stats } from "node:fs";
import { intercept } from "./intercept.ts";
import type { RunFolder } from "./run-folder.ts";
import { loweredCopyOf, pathOf } from "./sources.ts";
import { isForWriting } from "./writes.ts";

export function lowerReads(run: RunFolder, isWanted: () => boolean): void {
  function copyOf(argument: unknown, isRead: boolean): string | undefined {
    const path = pathOf(argument);
    return path !== undefined && isWanted() ? loweredCopyOf(run, path, isRead) : undefined;
  }
  function redirect(args: unknown[], flag: unknown): void {
    if (!isForWriting(flag)) args[0] = copyOf(args[0], true) ?? args[0];
  }
  intercept("readFile", (args) => redirect(args, (args[1] as { flag?: unknown } | undefined)?.flag));
  intercept("open", (args) => redirect(args, args[1]));
  intercept("openAsBlob", (args) => redirect(args, "r"));

  // Some tools ask for the size first, and then read just that much.
  for (const name of ["stat", "lstat"]) {
    intercept(name, ([path]) => (result) => {
      const stats = result as Stats | BigIntStats;
      const copy = stats.isFile() && copyOf(path, false);
      if (copy) stats.size = fs.statSync(copy, { bigint: typeof stats.size === "bigint" }).size;
    });
  }
}
