import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { isInNodeModules, statOf, tryReadText } from "../../hosts/files.ts";
import { SCRIPT_FILE, withoutBom } from "../../text/index.ts";
import { isWithin } from "../shared/paths.ts";

/** Our own files are outside node_modules if this package is linked. The parser must not be asked to parse itself. */
const OWN_FOLDER = dirname(fileURLToPath(import.meta.url));

/** Whether the file belongs to an installed package, or to this one. */
export const isDependency = (path: string): boolean => isInNodeModules(path) || isWithin(OWN_FOLDER, path);

/** Whether the file is TypeScript or JSX. */
export const needsCompiler = (path: string): boolean => /\.([cm]?ts|[jt]sx)$/i.test(path);

/** Returns the path of a `file:` URL, and `undefined` for any other URL. */
export function filePathOfUrl(url: string): string | undefined {
  if (!url.startsWith("file:")) return undefined;
  // The tsx loader escapes the query of some CommonJS files, which makes it part of the path: `/a.cts%3Fquery`.
  return fileURLToPath(url).replace(/(\.[cm]?[jt]sx?)\?[^\\/]*$/, "$1");
}

/**
 * Returns the text of a script that may need lowering or compiling. Returns `undefined` for other files, such as the
 * JavaScript of dependencies, and for a file that cannot be read: another hook may provide it, or Node reports it.
 */
export function readScript(path: string): string | undefined {
  if (!SCRIPT_FILE.test(path) || (isDependency(path) && !needsCompiler(path))) return undefined;
  return tryReadText(path);
}

/** Reads a package.json. Returns `undefined` if there is none, and throws with its path if it is broken. */
export function readManifest(path: string): { type?: unknown; main?: unknown } | undefined {
  if (!statOf(path)?.isFile()) return undefined;
  try {
    return JSON.parse(withoutBom(readFileSync(path, "utf8"))) as object;
  } catch (error) {
    throw new Error(`${path}: ${(error as Error).message}`, { cause: error });
  }
}
