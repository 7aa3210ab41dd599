// A disk cache for compiled text. It is optional: if an entry cannot be read or written, the text is computed again.
import { createHash } from "node:crypto";
import { lstatSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { statOf } from "../../hosts/files.ts";
import { versionOf } from "../../hosts/packages.ts";

const DAY = 24 * 60 * 60 * 1000;
const MAX_ENTRY_AGE = 7 * DAY;
const DIGEST_LENGTH = 64;

/** The modification time of this file in the cache folder is the time of the last sweep. */
const SWEEP_MARKER_FILE = "swept";
const GROUP_OR_OTHERS_MAY_WRITE = 0o022;

let store: { folder: string | undefined; versions: string } | undefined;
let isSwept = false;

/**
 * Returns the result of `compute`, from the cache if possible. `inputs` and `text` form the key, so they must cover
 * all that the result depends on, except for the versions of Node and of this package.
 */
export function cached(inputs: unknown, text: string, compute: () => string): string {
  store ??= { folder: openCacheFolder(), versions: describeOwnVersions() };
  const { folder, versions } = store;
  if (!folder) return compute();

  const key = digestOf(JSON.stringify([versions, inputs]), text);
  const cachedText = readEntry(folder, key);
  if (cachedText !== undefined) return cachedText;
  const result = compute();
  writeEntry(folder, key, result);
  return result;
}

/** Works like `cached`, for `undefined` and for any value that JSON can hold. */
export function cachedValue<T>(inputs: unknown, text: string, compute: () => T): T {
  // JSON escapes a lone surrogate, which a UTF-16 file may contain and which would be lost in UTF-8.
  const escapedText = JSON.stringify(text);
  const json = cached(inputs, escapedText, () => JSON.stringify({ value: compute() }));
  return (JSON.parse(json) as { value: T }).value;
}

function describeOwnVersions(): string {
  const packageVersion = versionOf("babel-plugin-break-if");
  // The names of the built files contain hashes, which tell apart the builds of one version.
  const builtFiles = readdirSync(new URL(".", import.meta.url)).join();
  return `${process.version} ${packageVersion} ${builtFiles}`;
}

const digestOf = (head: string, text: string): string => createHash("sha256").update(head).update(text).digest("hex");

/**
 * Creates the cache folder if needed. Returns `undefined` if the cache is disabled or unusable. Entries are run as
 * code, so a folder that someone else could write to is unusable.
 */
function openCacheFolder(): string | undefined {
  if (process.env.BREAK_IF_DISABLE_CACHE) return undefined;
  const user = process.geteuid?.();
  const folder = join(tmpdir(), `break-if-cache-${user ?? "user"}`);
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const stats = lstatSync(folder);
    const isPrivate = user === undefined || (stats.uid === user && (stats.mode & GROUP_OR_OTHERS_MAY_WRITE) === 0);
    return stats.isDirectory() && isPrivate ? folder : undefined;
  } catch {
    return undefined;
  }
}

/** An entry starts with a digest of its key and its text, so a damaged or half-written entry counts as missing. */
function readEntry(folder: string, key: string): string | undefined {
  const path = join(folder, key);
  try {
    if (!statOf(path)?.isFile()) return undefined;
    const entry = readFileSync(path, "utf8");
    const text = entry.slice(DIGEST_LENGTH);
    return entry.startsWith(digestOf(key, text)) ? text : undefined;
  } catch {
    return undefined;
  }
}

function writeEntry(folder: string, key: string, text: string): void {
  try {
    writeFileSync(join(folder, key), digestOf(key, text) + text);
    if (!isSwept) sweepOldEntries(folder);
  } catch {
    // A full or read-only disk only costs time.
  }
}

/** Removes old entries, at most once a day. */
function sweepOldEntries(folder: string): void {
  isSwept = true;
  const ageOf = (name: string): number => Date.now() - (statOf(join(folder, name))?.mtimeMs ?? 0);
  if (ageOf(SWEEP_MARKER_FILE) < DAY) return;
  writeFileSync(join(folder, SWEEP_MARKER_FILE), new Date().toISOString());
  for (const name of readdirSync(folder)) {
    if (ageOf(name) > MAX_ENTRY_AGE) rmSync(join(folder, name), { force: true });
  }
}
