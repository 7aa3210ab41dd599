// Decides which files are ours, and makes the lowered copies that a tool reads instead.
import fs from "node:fs";
import { extname, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { bareMessage, codeFrameOf, isLocatedError, MAY_BE_A_FORM, SCRIPT_FILE, usesSyntax } from "../../text/index.ts";
import { lowerForDisk } from "../shared/cached-lowering.ts";
import { decode, type Decoded } from "../../hosts/encoding.ts";
import { isInNodeModules } from "../../hosts/files.ts";
import { hashOf, type RunFolder } from "./run-folder.ts";
import { withLoweredLabel } from "./lowered-labels.ts";

/** What a tool is doing with a file: reading its contents, or only asking for its size. */
export type FileAccess = "read" | "stat";

/** A script that passes the quick pre-test, and so may have a form. */
interface CandidateSource extends Decoded {
  path: string;
  bytes: Buffer;
}

/** Returns the path in a string, a buffer or a URL that was passed to `fs`, and `undefined` for a descriptor. */
export function pathOfFsArgument(argument: unknown): string | undefined {
  if (typeof argument === "string") return argument;
  if (argument instanceof Uint8Array) return Buffer.from(argument).toString();
  const { href } = (argument ?? {}) as { href?: unknown };
  return typeof href === "string" && href.startsWith("file:") ? fileURLToPath(href) : undefined;
}

/** Declaration files such as `a.d.ts` are left out. */
const isScriptWithCode = (path: string): boolean => SCRIPT_FILE.test(path) && !/\.d\.[cm]?ts$/.test(path);

/** Reads the file if it is a script of the project and may have a form. A linked workspace package counts too. */
function readCandidate(name: string): CandidateSource | undefined {
  try {
    const path = fs.realpathSync.native(name);
    if (!isScriptWithCode(path) || isInNodeModules(path) || !fs.statSync(path).isFile()) return undefined;
    const bytes = fs.readFileSync(path);
    const decoded = decode(bytes, path);
    return MAY_BE_A_FORM.test(decoded.text) ? { ...decoded, path, bytes } : undefined;
  } catch {
    // The tool's own call will run into the same error, and report it.
    return undefined;
  }
}

/** Returns the real path of the file if it has a form, and `undefined` otherwise. */
export function realPathIfOurFile(name: string): string | undefined {
  const file = readCandidate(name);
  return file && usesSyntax(file.text, file.path) ? file.path : undefined;
}

function describeLoweringError(error: unknown, { path, text }: CandidateSource): string {
  if (!isLocatedError(error)) return (error as Error).message;
  const location = `${relative(".", path)}:${error.loc.line}:${error.loc.column + 1}`;
  return `${location}: ${bareMessage(error)} (${error.reasonCode})\n${codeFrameOf(error, text)}`;
}

/**
 * Returns the path of the file's lowered copy, and makes the copy if no process of the run has. Returns `undefined` for
 * a plain file and for one with an error, which the tool then reads as it is. Only a "read" is noted in the journal,
 * and only a "read" reports an error.
 */
export function ensureLoweredCopy(run: RunFolder, name: string, access: FileAccess): string | undefined {
  const file = isScriptWithCode(name) ? readCandidate(name) : undefined;
  if (!file) return undefined;
  try {
    const entryName = hashOf(extname(file.path), file.bytes);
    const copy = run.ensureEntry(entryName, () => lowerInOwnEncoding(file));
    if (copy && access === "read") run.noteRead(file.path, file.bytes);
    return copy;
  } catch (error) {
    if (access === "read") {
      const about = { path: file.path, hash: hashOf(file.bytes) };
      run.report({ message: describeLoweringError(error, file), about });
    }
    return undefined;
  }
}

/** Returns `undefined` if the file has no form. A problem with the encoding is thrown only if it has one. */
function lowerInOwnEncoding(file: CandidateSource): string | Buffer | undefined {
  const lowered = lowerForDisk(file.text, file.path);
  if (lowered === undefined) return undefined;
  if (file.problem) throw file.problem;
  return file.encode(withLoweredLabel(lowered, file.text));
}
