// Refuses the usual ways to overwrite one of our files: the tool has only seen lowered text, and would write that back.
// `KeptSources` repairs what gets past this.
import fs from "node:fs";
import { relative, resolve } from "node:path";
import { withRealFolder } from "../shared/paths.ts";
import { intercept } from "./intercept.ts";
import type { RunFolder } from "./run-folder.ts";
import { pathOfFsArgument, realPathIfOurFile } from "./sources.ts";

/** Whether a flag of `fs.open`, such as "r+" or `O_WRONLY`, allows changing the file. */
export function isForWriting(flag: unknown): boolean {
  const { O_WRONLY, O_RDWR, O_TRUNC } = fs.constants;
  if (typeof flag === "number") return (flag & (O_WRONLY | O_RDWR | O_TRUNC)) !== 0;
  return typeof flag === "string" && /[wa+]/.test(flag);
}

/** Returns the absolute path that `rename` or `unlink` acts on. If that is a link, it is not followed. */
function directoryEntryOf(pathArgument: unknown): string | undefined {
  const name = pathOfFsArgument(pathArgument);
  return name ? withRealFolder(resolve(name)) : undefined;
}

/** Installs the interceptors. They refuse no write while `readsLowered` returns false. */
export function guardWrites(run: RunFolder, readsLowered: () => boolean): void {
  function refuseIfOurFile(pathArgument: unknown): void {
    const name = pathOfFsArgument(pathArgument);
    if (name === undefined || !readsLowered()) return;
    const path = realPathIfOurFile(name);
    if (!path) return;
    const message = `Stopped a tool from writing to ${relative(".", path)}, which uses the syntax. Under break-if exec, tools read it lowered.`;
    run.report({ message });
    throw Object.assign(new Error(message), { code: "EROFS", path });
  }
  for (const name of ["writeFile", "appendFile", "truncate"]) intercept(name, ([path]) => refuseIfOurFile(path));
  intercept("open", ([path, flag]) => {
    if (isForWriting(flag)) refuseIfOurFile(path);
  });

  /** For each path that the tool has renamed something to: the path that it had before the first rename. */
  const originalPaths = new Map<string | undefined, string | undefined>();
  intercept("rename", ([from, to]) => {
    refuseIfOurFile(to);
    const oldPath = directoryEntryOf(from);
    originalPaths.set(directoryEntryOf(to), originalPaths.get(oldPath) ?? oldPath);
  });

  // A removal is allowed, but noted. Without the note, `KeptSources` could not tell it from one by the user.
  function noteRemoval([pathArgument]: unknown[]): void {
    const path = directoryEntryOf(pathArgument);
    const originalPath = originalPaths.get(path);
    if (path) run.noteRemoval(path);
    if (originalPath) run.noteRemoval(originalPath);
  }
  for (const name of ["unlink", "rm"]) intercept(name, noteRemoval);
}
