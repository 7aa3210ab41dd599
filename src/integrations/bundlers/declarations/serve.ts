// Declaration plugins, such as vite-plugin-dts, run TypeScript on the files on disk. It would misread our syntax and
// write wrong types, so it gets the same lowered text as under `break-if exec`.
import { relative, resolve } from "node:path";
import { isInNodeModules, tryReadText } from "../../../hosts/files.ts";
import { missingDetailMessage, warnOnce } from "../../../hosts/warnings.ts";
import { isLocatedError, lower, SCRIPT_FILE, withCodeFrame } from "../../../text/index.ts";
import { TypeScriptReadHook } from "../../shared/typescript-reads.ts";

// These last for the whole process, since the plugins cache files from one build to the next.
const pathsRead = new Set<string>();
const pathsWithErrors = new Set<string>();

/** This ignores our plugin's `include` and `exclude`, since TypeScript would misread an excluded file all the same. */
function lowerForDeclarations(source: string, path: string): string | undefined {
  if (!SCRIPT_FILE.test(path) || isInNodeModules(path)) return undefined;
  pathsRead.add(resolve(path));
  try {
    return lower(source, path, "disk")?.code;
  } catch {
    // TypeScript would swallow any error, even a crash of ours, so `findServingError` reports it later.
    pathsWithErrors.add(resolve(path));
    return undefined;
  }
}

const declarationReadHook = new TypeScriptReadHook(lowerForDeclarations);

/** Call this after the plugins have loaded TypeScript, and before they read. Without a TypeScript, it does nothing. */
export function serveLoweredText(): void {
  const areAllHooked = declarationReadHook.install();
  if (areAllHooked) return;
  const consequence = "If this build writes declarations, put `break-if exec` before its command.";
  warnOnce(missingDetailMessage("TypeScript", "its `sys.readFile` cannot be replaced", consequence));
}

export function hasTypeScriptRead(path: string): boolean {
  return pathsRead.has(resolve(path));
}

/**
 * The message for a file that TypeScript asked for and that we could not lower. The bundler may never get that file,
 * as after `import type`, and the build must still fail.
 */
export function findServingError(): string | undefined {
  for (const path of pathsWithErrors) {
    // In watch mode, the file may have been mended or deleted since.
    const source = tryReadText(path) ?? "";
    try {
      withCodeFrame(source, relative(".", path), () => lower(source, path, "disk"));
    } catch (error) {
      // A syntax error names its file already.
      return isLocatedError(error) ? error.message : `${relative(".", path)}: ${String(error)}`;
    }
    pathsWithErrors.delete(path);
  }
  return undefined;
}
