import { existsSync, lstatSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { statOf } from "../../hosts/files.ts";
import { SCRIPT_FILE, usesSyntax } from "../../text/index.ts";
import { decode } from "../../hosts/encoding.ts";
import type { Inputs } from "./inputs.ts";
import { mapComment, sourceUrlFrom } from "./maps.ts";
import { displayName, isWithin, realPathOf } from "../shared/paths.ts";
import { UsageError } from "./usage.ts";

export interface Output {
  source: string;
  path: string;
  bytes: Buffer;
  /** Goes beside the file. */
  map?: string;
}

export function outputPathOf(source: string, { base }: Inputs, outDir: string): string {
  return join(outDir, relative(base, source));
}

/** The same for all names of one file. */
function identityOf(path: string): string | undefined {
  if (!existsSync(path)) return undefined;
  const { dev, ino } = statSync(path, { bigint: true });
  return ino === 0n ? realPathOf(path) : `${dev}:${ino}`;
}

function isFile(path: string): boolean {
  return statOf(path)?.isFile() ?? false;
}

/** No output has the syntax, so a file that has it is a source. One that we cannot read counts as a source too. */
function hasSyntax(path: string): boolean {
  try {
    return SCRIPT_FILE.test(path) && usesSyntax(decode(readFileSync(path), path).text, path);
  } catch {
    return true;
  }
}

function isSymbolicLink(path: string): boolean {
  try {
    return lstatSync(path).isSymbolicLink();
  } catch {
    return false;
  }
}

function linkOnTheWayTo(path: string, outDir: string): string | undefined {
  if (path === outDir || !isWithin(outDir, path)) return undefined;
  return linkOnTheWayTo(dirname(path), outDir) ?? (isSymbolicLink(path) ? path : undefined);
}

/** Whether the file at the output's place is what we would write, or has a map that leads to the same source. */
function isEarlierOutput({ source, path, bytes }: Output): boolean {
  const present = readFileSync(path);
  if (present.equals(bytes)) return true;
  if (!present.toString().endsWith(mapComment(path)) || !isFile(`${path}.map`)) return false;
  return readFileSync(`${path}.map`, "utf8").includes(JSON.stringify([sourceUrlFrom(dirname(path), source)]));
}

/** Whether the folder holds more than output: the project, an input, or a script that is no input's output. */
function isSharedWithSources(outDir: string, inputs: Inputs): boolean {
  const expected = new Set([...inputs.paths, ...inputs.excluded].map((path) => outputPathOf(path, inputs, outDir)));
  return (
    [resolve(), ...inputs.paths].some((path) => isWithin(outDir, realPathOf(path))) ||
    inputs.inOutDir.some((path) => !expected.has(realPathOf(path)))
  );
}

/** Whether an earlier run could have filled the folder: it has all of the outputs, or one that is known for ours. */
function showsEarlierRun(outputs: Output[]): boolean {
  const present = outputs.filter(({ path }) => isFile(path));
  return present.length === outputs.length || present.some(isEarlierOutput);
}

/**
 * An input, an excluded file and a file with the syntax are sources under any name. Another file in an output's place is
 * taken for earlier output, unless the folder may hold sources: then it must prove to be ours. `outDir` is a real path.
 * @throws {UsageError} if any of the outputs could cost a source.
 */
export function refuseOverwritingSources(outputs: Output[], inputs: Inputs, outDir: string): void {
  const sources = new Map([...inputs.paths, ...inputs.excluded].map((path) => [identityOf(path), path]));
  sources.delete(undefined);
  const isShared = isSharedWithSources(outDir, inputs) || (inputs.inOutDir.length > 0 && !showsEarlierRun(outputs));
  const taken = new Set<string>();

  for (const output of outputs) {
    for (const path of output.map ? [output.path, `${output.path}.map`] : [output.path]) {
      const source = sources.get(identityOf(path)) ?? (isFile(path) && hasSyntax(path) ? path : undefined);
      if (source) {
        throw new UsageError(`--out-dir would overwrite the source ${displayName(source)}. To eject, use --write.`);
      }
      const link = linkOnTheWayTo(path, outDir);
      if (link) throw new UsageError(`--out-dir would overwrite what the link ${displayName(link)} leads to.`);
      if (taken.has(path)) throw new UsageError(`--out-dir would write ${displayName(path)} twice.`);
      taken.add(path);
    }
    if (isShared && isFile(output.path) && !isEarlierOutput(output)) {
      throw new UsageError(
        `--out-dir would overwrite ${displayName(output.path)}, which may be a source: the folder holds more than ` +
          "output. Name another folder, or delete the old output.",
      );
    }
  }
}

function writeAnew(path: string, content: Buffer | string, mode?: number): void {
  // Writing in place would also change the file under its other names.
  if (isFile(path) && statSync(path).nlink > 1) rmSync(path);
  writeFileSync(path, content, { mode });
}

export function writeOutput({ source, path, bytes, map }: Output): void {
  mkdirSync(dirname(path), { recursive: true });
  writeAnew(path, bytes, statSync(source).mode | 0o200);
  if (map) writeAnew(`${path}.map`, map);
}
