// Asks the user's TypeScript about texts that are not on disk.
import { dirname, resolve } from "node:path";
import type * as TypeScript from "typescript";
import { appendTo } from "../../collections.ts";
import { nearestTsconfig, parseTsconfigWith } from "../../hosts/tsconfig.ts";
import { loadClassic, type InstalledTypeScript } from "../../hosts/typescript.ts";
import type { CheckerDiagnostic } from "./checked-file.ts";
import { openNative, type NativeProgram } from "./native-api.ts";
import { ParsedFiles, flattenDiagnostic } from "./parsed-files.ts";

/** Returns the text to use for a file, or `undefined` to read the file from disk. */
export type Overlay = (path: string) => string | undefined;

/** Returns the type errors of each file that has any. With `onlyPaths`, it returns them only for those files. */
export type Diagnose = (overlay: Overlay, onlyPaths?: string[]) => Map<string, CheckerDiagnostic[]>;

/** Returns a function that type-checks the projects to which `paths` belong. */
export function createDiagnoser(typescript: InstalledTypeScript, paths: string[]): Diagnose {
  if (typescript.api === "native") {
    return (overlay, onlyPaths) => diagnoseNatively(typescript, paths, overlay, onlyPaths);
  }
  return createClassicDiagnoser(loadClassic(typescript), paths);
}

function createClassicDiagnoser(ts: typeof TypeScript, paths: string[]): Diagnose {
  const projects: { config: TypeScript.ParsedCommandLine; files: ParsedFiles }[] = [];
  const nearestConfigs = paths.map((path) => nearestTsconfig(dirname(path)));
  const configs = new Set(nearestConfigs.filter((config) => config !== undefined));
  // A config may list only references and no files. References are added to the set, so this loop visits them too.
  for (const path of configs) {
    const config = parseTsconfigWith(ts, path);
    for (const reference of config?.references ?? []) configs.add(reference);
    if (config) projects.push({ config, files: new ParsedFiles(ts, config.options) });
  }

  return (overlay, onlyPaths) => {
    const errorsByPath = new Map<string, CheckerDiagnostic[]>();
    for (const { config, files } of projects) {
      const program = files.createProgram(config, (name) => overlay(resolve(name)));
      const pathsToCheck = onlyPaths ?? new Set([...paths, ...config.fileNames.map((name) => resolve(name))]);
      for (const path of pathsToCheck) {
        const file = program.getSourceFile(path);
        if (!file) continue;
        const errors = program.getSemanticDiagnostics(file).map((error) => flattenDiagnostic(ts, error));
        if (errors.length > 0) errorsByPath.set(path, errors);
      }
    }
    return errorsByPath;
  };
}

function diagnoseNatively(
  typescript: InstalledTypeScript,
  paths: string[],
  overlay: Overlay,
  onlyPaths: string[] | undefined,
): Map<string, CheckerDiagnostic[]> {
  const { api } = openNative(typescript, { overlay: (name) => overlay(resolve(name)) });
  try {
    const snapshot = api.createSnapshot({ openFiles: paths });
    const programsByConfig = new Map<string, NativeProgram>();
    for (const path of paths) {
      const project = snapshot.getDefaultProjectForFile(path);
      // A file that no tsconfig.json includes is not checked.
      if (project?.configFileName?.endsWith(".json")) programsByConfig.set(project.configFileName, project.program);
    }

    const errorsByPath = new Map<string, CheckerDiagnostic[]>();
    for (const [config, program] of programsByConfig) {
      for (const [path, errors] of nativeErrorsByPath(program, config)) {
        if (!onlyPaths || onlyPaths.includes(path)) errorsByPath.set(path, errors);
      }
    }
    return errorsByPath;
  } finally {
    api.close();
  }
}

/** An error that has no file is listed under the path of `config`. */
function nativeErrorsByPath(program: NativeProgram, config: string): Map<string, CheckerDiagnostic[]> {
  const errorsByPath = new Map<string, CheckerDiagnostic[]>();
  for (const { fileName, pos, end, code, text } of program.getSemanticDiagnostics()) {
    appendTo(errorsByPath, resolve(fileName ?? config), { start: pos, end, code, message: text });
  }
  return errorsByPath;
}
