// Asks the user's TypeScript about texts that are not on disk.
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import type * as TypeScript from "typescript";
import type { Reported } from "./checked-file.ts";
import type { Installed } from "./installed.ts";
import { openNative } from "./native-api.ts";

/** The text to read in place of a file's, if any. */
export type Overlay = (path: string) => string | undefined;

/** By path: the type errors of each of these files that is in a project. */
export function diagnose(typescript: Installed, paths: string[], overlay: Overlay): Promise<Map<string, Reported[]>> {
  if (typescript.kind === "native") return diagnoseNatively(typescript, paths, overlay);
  const ts = createRequire(import.meta.url)(join(typescript.folder, "lib/typescript.js")) as typeof TypeScript;
  return Promise.resolve(diagnoseClassically(ts, paths, overlay));
}

function diagnoseClassically(ts: typeof TypeScript, paths: string[], overlay: Overlay): Map<string, Reported[]> {
  const found = new Map<string, Reported[]>();
  // A solution's config may have no files but those of its references, which join the set as it is walked.
  const configs = new Set(
    paths.flatMap((path) => ts.findConfigFile(dirname(path), (name) => ts.sys.fileExists(name)) ?? []),
  );
  for (const path of configs) {
    const config = ts.getParsedCommandLineOfConfigFile(
      path,
      {},
      { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} },
    );
    if (!config) continue;
    const { fileNames, options, projectReferences } = config;
    for (const reference of projectReferences ?? []) configs.add(ts.resolveProjectReferencePath(reference));

    const host = ts.createCompilerHost(options);
    host.readFile = (name) => overlay(resolve(name)) ?? ts.sys.readFile(name);
    // The referenced projects may not have been built.
    Object.assign(host, { useSourceOfProjectReferenceRedirect: () => true });
    const program = ts.createProgram({ rootNames: fileNames, options, projectReferences, host });
    for (const name of paths) {
      const file = program.getSourceFile(name);
      const errors = file ? program.getSemanticDiagnostics(file) : [];
      const reported = errors.map(({ start = 0, length = 0, code, messageText }) => {
        return { start, end: start + length, code, message: ts.flattenDiagnosticMessageText(messageText, " ") };
      });
      if (reported.length > 0) found.set(name, reported);
    }
  }
  return found;
}

async function diagnoseNatively(
  typescript: Installed,
  paths: string[],
  overlay: Overlay,
): Promise<Map<string, Reported[]>> {
  const { api } = await openNative(typescript, (name) => overlay(resolve(name)));
  try {
    const snapshot = api.createSnapshot({ openFiles: paths });
    const entries = paths.map((path): [string, Reported[]] => {
      const project = snapshot.getDefaultProjectForFile(path);
      const errors = project?.configFileName?.endsWith(".json") ? project.program.getSemanticDiagnostics(path) : [];
      return [path, errors.map(({ pos, end, code, text }) => ({ start: pos, end, code, message: text }))];
    });
    return new Map(entries.filter(([, errors]) => errors.length > 0));
  } finally {
    api.close();
  }
}
