// Writes the files of `break-if compile --out-dir`, and makes sure that none of them overwrites a source.
import { existsSync, lstatSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { statOf } from "../../hosts/files.ts";
import { SCRIPT_FILE, usesSyntax } from "../../text/index.ts";
import { decode } from "../../hosts/encoding.ts";
import type { Inputs } from "./inputs.ts";
import { mapFileComment, sourceUrlFrom } from "./maps.ts";
import { displayName, isWithin, realPathOf } from "../shared/paths.ts";
import { UsageError } from "./usage.ts";

const OWNER_WRITE_PERMISSION = 0o200;

export interface Output {
  /** The path of the input. */
  source: string;
  /** The path to write to. */
  path: string;
  bytes: Buffer;
  /** The content of `<path>.map`. */
  map?: string;
}

export function outputPathOf(source: string, { base }: Inputs, outDir: string): string {
  return join(outDir, relative(base, source));
}

/** Returns a key that all paths to one file share, hard links included, or `undefined` if there is no such file. */
function fileIdentityOf(path: string): string | undefined {
  if (!existsSync(path)) return undefined;
  const { dev, ino } = statSync(path, { bigint: true });
  // A file system without inode numbers reports 0.
  return ino === 0n ? realPathOf(path) : `${dev}:${ino}`;
}

function isFile(path: string): boolean {
  return statOf(path)?.isFile() ?? false;
}

/** Output never has our syntax, so a file that has it is a source. An unreadable file counts as a source too. */
function looksLikeSource(path: string): boolean {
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

/** Returns the outermost symbolic link below `outDir` that `path` goes through, which may be `path` itself. */
function findLinkInPath(path: string, outDir: string): string | undefined {
  if (path === outDir || !isWithin(outDir, path)) return undefined;
  return findLinkInPath(dirname(path), outDir) ?? (isSymbolicLink(path) ? path : undefined);
}

/** Whether the existing file at `path` has the bytes that we would write, or a map that names the same source. */
function isEarlierOutput({ source, path, bytes }: Output): boolean {
  const existing = readFileSync(path);
  if (existing.equals(bytes)) return true;
  const hasMap = existing.toString().endsWith(mapFileComment(path)) && isFile(`${path}.map`);
  if (!hasMap) return false;
  const mapText = readFileSync(`${path}.map`, "utf8");
  const sourcesField = JSON.stringify([sourceUrlFrom(dirname(path), source)]);
  return mapText.includes(sourcesField);
}

/** Whether `outDir` holds more than output: the working directory, an input, or a script that no input compiles to. */
function isSharedWithSources(outDir: string, inputs: Inputs): boolean {
  const sources = [...inputs.paths, ...inputs.excluded];
  const outputPaths = new Set(sources.map((path) => outputPathOf(path, inputs, outDir)));
  return (
    [resolve(), ...inputs.paths].some((path) => isWithin(outDir, realPathOf(path))) ||
    inputs.inOutDir.some((path) => !outputPaths.has(realPathOf(path)))
  );
}

/** Whether an earlier run could have filled the folder: all outputs exist, or one is recognizably our output. */
function showsEarlierRun(outputs: Output[]): boolean {
  const existing = outputs.filter(({ path }) => isFile(path));
  return existing.length === outputs.length || existing.some(isEarlierOutput);
}

/** Files that an argument matches in `outDir` may be sources too, unless an earlier run explains them. */
function mayHoldSources(outDir: string, inputs: Inputs, outputs: Output[]): boolean {
  if (isSharedWithSources(outDir, inputs)) return true;
  return inputs.inOutDir.length > 0 && !showsEarlierRun(outputs);
}

/**
 * An input, an excluded file and a file with our syntax are sources, whichever path leads to them. Any other file at an
 * output's path is assumed to be earlier output. But if the folder may hold sources, that file must pass
 * `isEarlierOutput`. `outDir` is a real path.
 * @throws {UsageError} if writing the outputs could destroy a source.
 */
export function refuseOverwritingSources(outputs: Output[], inputs: Inputs, outDir: string): void {
  const sourcesByIdentity = new Map([...inputs.paths, ...inputs.excluded].map((path) => [fileIdentityOf(path), path]));
  sourcesByIdentity.delete(undefined);
  const needsProof = mayHoldSources(outDir, inputs, outputs);
  const plannedPaths = new Set<string>();

  function findSourceAt(path: string): string | undefined {
    const input = sourcesByIdentity.get(fileIdentityOf(path));
    if (input !== undefined) return input;
    return isFile(path) && looksLikeSource(path) ? path : undefined;
  }

  for (const output of outputs) {
    const paths = output.map ? [output.path, `${output.path}.map`] : [output.path];
    for (const path of paths) {
      const source = findSourceAt(path);
      if (source) {
        throw new UsageError(`--out-dir would overwrite the source ${displayName(source)}. To eject, use --write.`);
      }
      const link = findLinkInPath(path, outDir);
      if (link) throw new UsageError(`--out-dir would overwrite what the link ${displayName(link)} leads to.`);
      if (plannedPaths.has(path)) throw new UsageError(`--out-dir would write ${displayName(path)} twice.`);
      plannedPaths.add(path);
    }
    if (needsProof && isFile(output.path) && !isEarlierOutput(output)) {
      throw new UsageError(
        `--out-dir would overwrite ${displayName(output.path)}, which may be a source: the folder holds more than ` +
          "output. Name another folder, or delete the old output.",
      );
    }
  }
}

function writeBreakingHardLinks(path: string, content: Buffer | string, mode?: number): void {
  // Writing in place would also change the file at its other hard links.
  if (isFile(path) && statSync(path).nlink > 1) rmSync(path);
  writeFileSync(path, content, { mode });
}

export function writeOutput({ source, path, bytes, map }: Output): void {
  mkdirSync(dirname(path), { recursive: true });
  // The output gets the source's permissions, but its owner may always write it, so that the next run can.
  writeBreakingHardLinks(path, bytes, statSync(source).mode | OWNER_WRITE_PERMISSION);
  if (map) writeBreakingHardLinks(`${path}.map`, map);
}
