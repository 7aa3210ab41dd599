// Which files are the project's, and what a tool gets to read in their place.
import fs from "node:fs";
import { extname, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { bareMessage, codeFrameOf, isPlacedError, MAY_BE_A_FORM, SCRIPT_FILE, usesSyntax } from "../../text/index.ts";
import { lowerForDisk } from "../shared/cached-lowering.ts";
import { decode, type Decoded } from "../../hosts/encoding.ts";
import { isInNodeModules } from "../../hosts/files.ts";
import { hashOf, type RunFolder } from "./run-folder.ts";
import { withSign } from "./lowered-labels.ts";

interface Candidate extends Decoded {
  path: string;
  bytes: Buffer;
}

/** The path that an argument of `fs` names. A descriptor names none. */
export function pathOf(argument: unknown): string | undefined {
  if (typeof argument === "string") return argument;
  if (argument instanceof Uint8Array) return Buffer.from(argument).toString();
  const { href } = (argument ?? {}) as { href?: unknown };
  return typeof href === "string" && href.startsWith("file:") ? fileURLToPath(href) : undefined;
}

const isScript = (path: string): boolean => SCRIPT_FILE.test(path) && !/\.d\.[cm]?ts$/.test(path);

/** A script of the project that may use the syntax. A linked workspace package counts as the project's. */
function candidateAt(name: string): Candidate | undefined {
  try {
    const path = fs.realpathSync.native(name);
    if (!isScript(path) || isInNodeModules(path) || !fs.statSync(path).isFile()) return undefined;
    const bytes = fs.readFileSync(path);
    const decoded = decode(bytes, path);
    return MAY_BE_A_FORM.test(decoded.text) ? { ...decoded, path, bytes } : undefined;
  } catch {
    // The tool's own call meets the same problem.
    return undefined;
  }
}

/** The real path of a file that uses the syntax. */
export function sourceAt(name: string): string | undefined {
  const file = candidateAt(name);
  return file && usesSyntax(file.text, file.path) ? file.path : undefined;
}

function messageFor(error: unknown, { path, text }: Candidate): string {
  if (!isPlacedError(error)) return (error as Error).message;
  const place = `${relative(".", path)}:${error.loc.line}:${error.loc.column + 1}`;
  return `${place}: ${bareMessage(error)} (${error.reasonCode})\n${codeFrameOf(error, text)}`;
}

/** The path of the file's lowered copy. A file with an error has none: the tool reads it as it is. */
export function loweredCopyOf(run: RunFolder, name: string, isRead: boolean): string | undefined {
  const file = isScript(name) ? candidateAt(name) : undefined;
  if (!file) return undefined;
  try {
    const copy = run.entry(hashOf(extname(file.path), file.bytes), () => {
      const lowered = lowerForDisk(file.text, file.path);
      if (lowered && file.problem) throw file.problem;
      return lowered && file.encode(withSign(lowered, file.text));
    });
    if (copy && isRead) run.noteRead(file.path, file.bytes);
    return copy;
  } catch (error) {
    if (isRead) run.report({ message: messageFor(error, file), about: { path: file.path, hash: hashOf(file.bytes) } });
    return undefined;
  }
}
