// A tool has only seen lowered text, so the usual ways to overwrite a source are refused. `KeptSources` backs this up.
import fs from "node:fs";
import { relative, resolve } from "node:path";
import { withRealFolder } from "../shared/paths.ts";
import { intercept } from "./intercept.ts";
import type { RunFolder } from "./run-folder.ts";
import { pathOf, sourceAt } from "./sources.ts";

export function isForWriting(flag: unknown): boolean {
  const { O_WRONLY, O_RDWR, O_TRUNC } = fs.constants;
  return typeof flag === "number"
    ? (flag & (O_WRONLY | O_RDWR | O_TRUNC)) !== 0
    : typeof flag === "string" && /[wa+]/.test(flag);
}

function entryAt(argument: unknown): string | undefined {
  const name = pathOf(argument);
  return name && withRealFolder(resolve(name));
}

export function guardWrites(run: RunFolder, readsLowered: () => boolean): void {
  function guard(argument: unknown): void {
    const name = pathOf(argument);
    const path = name !== undefined && readsLowered() && sourceAt(name);
    if (!path) return;
    const message = `Stopped a tool from writing to ${relative(".", path)}, which uses the syntax. Under break-if exec, tools read it lowered.`;
    run.report({ message });
    throw Object.assign(new Error(message), { code: "EROFS", path });
  }
  for (const name of ["writeFile", "appendFile", "truncate"]) intercept(name, ([path]) => guard(path));
  intercept("open", ([path, flag]) => (isForWriting(flag) ? guard(path) : undefined));

  const formerPaths = new Map<string | undefined, string | undefined>();
  intercept("rename", ([from, to]) => {
    guard(to);
    const former = entryAt(from);
    formerPaths.set(entryAt(to), formerPaths.get(former) ?? former);
  });

  // Afterwards, nothing else tells a tool's removal from the user's.
  function noteRemoval([argument]: unknown[]): void {
    const path = entryAt(argument);
    for (const one of [path, formerPaths.get(path)]) if (one) run.noteRemoval(one);
  }
  for (const name of ["unlink", "rm"]) intercept(name, noteRemoval);
}
