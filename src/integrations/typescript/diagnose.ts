// Asks the user's TypeScript about texts that are not on disk.
import { dirname, resolve } from "node:path";
import type * as TypeScript from "typescript";
import { nearestTsconfig, parseTsconfigWith } from "../../hosts/tsconfig.ts";
import { loadClassic, type InstalledTypeScript } from "../../hosts/typescript.ts";
import type { Reported } from "./checked-file.ts";
import { openNative } from "./native-api.ts";

/** The text to read in place of a file's, if any. */
export type Overlay = (path: string) => string | undefined;

/** By path: the type errors of each of these files that is in a project. */
export function diagnose(
  typescript: InstalledTypeScript,
  paths: string[],
  overlay: Overlay,
): Promise<Map<string, Reported[]>> {
  if (typescript.api === "native") return diagnoseNatively(typescript, paths, overlay);
  return Promise.resolve(diagnoseClassically(loadClassic(typescript), paths, overlay));
}

function diagnoseClassically(ts: typeof TypeScript, paths: string[], overlay: Overlay): Map<string, Reported[]> {
  const found = new Map<string, Reported[]>();
  // A solution's config may have no files but those of its references, which join the set as it is walked.
  const configs = new Set(paths.flatMap((path) => nearestTsconfig(dirname(path)) ?? []));
  for (const path of configs) {
    const config = parseTsconfigWith(ts, path);
    if (!config) continue;
    const { fileNames, options, projectReferences, references } = config;
    for (const reference of references) configs.add(reference);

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
  typescript: InstalledTypeScript,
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
