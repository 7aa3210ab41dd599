import { readFileSync } from "node:fs";
import { dirname, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { isInNodeModules, statOf } from "../../hosts/files.ts";
import { SCRIPT_FILE, withoutBom } from "../../text/index.ts";

// Where the package is linked, its own files are outside node_modules, and the parser must not be asked about itself.
const OWN_FOLDER = dirname(fileURLToPath(import.meta.url)) + sep;

export const isDependency = (path: string): boolean => isInNodeModules(path) || path.startsWith(OWN_FOLDER);

/** Whether the file is TypeScript or JSX. */
export const needsCompiler = (path: string): boolean => /\.([cm]?ts|[jt]sx)$/i.test(path);

/** The text of a file that may need us. If it cannot be read, another hook may know it, or Node reports that. */
export function readScript(path: string): string | undefined {
  if (!SCRIPT_FILE.test(path) || (isDependency(path) && !needsCompiler(path))) return undefined;
  try {
    return withoutBom(readFileSync(path, "utf8"));
  } catch {
    return undefined;
  }
}

export function readManifest(path: string): { type?: unknown; main?: unknown } | undefined {
  if (!statOf(path)?.isFile()) return undefined;
  try {
    return JSON.parse(withoutBom(readFileSync(path, "utf8"))) as object;
  } catch (error) {
    throw new Error(`${path}: ${(error as Error).message}`, { cause: error });
  }
}
