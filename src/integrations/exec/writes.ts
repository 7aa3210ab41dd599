// A tool has only seen lowered text, so whatever it puts in a source's place would lose the syntax.
import fs from "node:fs";
import { join, relative, resolve, sep } from "node:path";
import { intercept } from "./intercept.ts";
import type { RunFolder } from "./run-folder.ts";
import { isScript, pathOf, sourceAt } from "./sources.ts";

export const flagOf = (options: unknown): unknown => (options as { flag?: unknown } | undefined)?.flag;

export function isForWriting(flag: unknown): boolean {
  const { O_WRONLY, O_RDWR, O_TRUNC } = fs.constants;
  return typeof flag === "number"
    ? (flag & (O_WRONLY | O_RDWR | O_TRUNC)) !== 0
    : typeof flag === "string" && /[wa+]/.test(flag);
}

/** The places of a file, or of a folder's files, once copied to `target`. */
function targetsOf(origin: string, target: string): [origin: string, target: string][] {
  if (!fs.existsSync(target)) return [];
  if (!fs.statSync(origin, { throwIfNoEntry: false })?.isDirectory()) return [[origin, target]];
  return fs.readdirSync(origin).flatMap((name) => targetsOf(join(origin, name), join(target, name)));
}

/** The real path of the entry itself, even if that is a link. */
function entryPath(path: string): string | undefined {
  const stats = fs.lstatSync(path, { throwIfNoEntry: false });
  return stats && (stats.isSymbolicLink() ? resolve(path) : fs.realpathSync.native(path));
}

export function guardWrites(run: RunFolder): void {
  function stop(verb: string, path: string): never {
    const message = `Stopped a tool from ${verb} ${relative(".", path)}, which uses the syntax. Under break-if exec, tools read it lowered.`;
    run.report({ message });
    throw Object.assign(new Error(message), { code: "EROFS", path });
  }

  function guard(argument: unknown): void {
    const path = pathOf(argument);
    const source = path !== undefined && sourceAt(path);
    if (source) stop("writing to", source);
  }
  for (const name of ["writeFile", "appendFile", "truncate"]) intercept(name, ([path]) => guard(path));
  intercept("open", ([path, flag]) => (isForWriting(flag) ? guard(path) : undefined));
  intercept("readFile", ([path, options]) => (String(flagOf(options)).includes("w") ? guard(path) : undefined));

  for (const name of ["copyFile", "cp"]) {
    intercept(name, ([from, to, options]) => {
      const [origin, target] = [pathOf(from), pathOf(to)];
      if (origin === undefined || target === undefined || (options as { force?: boolean } | undefined)?.force === false)
        return;
      for (const [one, other] of targetsOf(origin, target)) {
        // A build may copy the same source to its output again.
        if (sourceAt(other) && fs.existsSync(one) && !fs.readFileSync(one).equals(fs.readFileSync(other))) guard(other);
      }
    });
  }

  /** A tool that has read a file could also lose the syntax by removing it and writing it anew. */
  function readSourcesIn(argument: unknown): string[] {
    const [name, sources] = [pathOf(argument), run.readSources()];
    const path = name !== undefined && sources.length > 0 && entryPath(name);
    return path
      ? sources.filter((source) => (source === path || source.startsWith(path + sep)) && sourceAt(source))
      : [];
  }
  const mayHoldSource = (argument: unknown): boolean => {
    const path = pathOf(argument);
    return (
      path !== undefined && (isScript(path) ? !!sourceAt(path) : fs.existsSync(path) && fs.statSync(path).isDirectory())
    );
  };
  function guardRemoval(verb: string, path: unknown): void {
    if (mayHoldSource(path)) for (const source of readSourcesIn(path)) stop(verb, source);
  }
  for (const name of ["unlink", "rm", "rmdir"]) intercept(name, ([path]) => guardRemoval("removing", path));
  intercept("rename", ([from, to]) => {
    guard(to);
    guardRemoval("moving", from);
  });
}
