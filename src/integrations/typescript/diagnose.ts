// Asks the user's TypeScript about texts that are not on disk.
import { dirname } from "node:path";
import type * as TypeScript from "typescript";
import { appendTo, uniqueByKey } from "../../collections.ts";
import { nearestTsconfig, parseTsconfigWith } from "../../hosts/tsconfig.ts";
import { loadClassic, type InstalledTypeScript } from "../../hosts/typescript.ts";
import { createRespeller, realPathOf, withRealFolder } from "../shared/paths.ts";
import type { CheckerDiagnostic } from "./checked-file.ts";
import { openNative, type NativeProgram } from "./native-api.ts";
import { ParsedFiles, flattenDiagnostic } from "./parsed-files.ts";

/** Returns the text to use for a file, or `undefined` to read the file from disk. */
export type Overlay = (path: string) => string | undefined;

/** Returns the type errors of each file that has any. With `onlyPaths`, it returns them only for those files. */
export type Diagnose = (overlay: Overlay, onlyPaths?: string[]) => Map<string, CheckerDiagnostic[]>;

/**
 * Returns a function that type-checks the projects to which `paths` belong. Its overlay and its result name each of those
 * files by its entry in `paths`, however TypeScript spells it.
 */
export function createDiagnoser(typescript: InstalledTypeScript, paths: string[]): Diagnose {
  const targets = diagnosisTargetsOf(paths);
  if (typescript.api === "native") {
    return (overlay, onlyPaths) => diagnoseNatively(typescript, targets, overlay, onlyPaths);
  }
  return createClassicDiagnoser(loadClassic(typescript), targets);
}

interface DiagnosisTargets {
  /** A project may know a file by the given path or by its real one, so this has both. */
  names: string[];
  nearestConfigs: string[];
  /** Turns TypeScript's name for a file into the caller's. */
  respell: (name: string) => string;
}

function diagnosisTargetsOf(paths: string[]): DiagnosisTargets {
  const names = [...new Set([...paths, ...paths.map(realPathOf)])];
  const configs = new Set(names.flatMap((name) => nearestTsconfig(dirname(name)) ?? []));
  // A config's own link is not resolved: TypeScript reads the paths in a config from the folder of that link.
  const nearestConfigs = uniqueByKey([...configs], withRealFolder);
  return { names, nearestConfigs, respell: createRespeller(paths) };
}

function createClassicDiagnoser(ts: typeof TypeScript, { names, nearestConfigs, respell }: DiagnosisTargets): Diagnose {
  const projects: { config: TypeScript.ParsedCommandLine; files: ParsedFiles }[] = [];
  const configs = new Set(nearestConfigs);
  // A config may list only references and no files. References are added to the set, so this loop visits them too.
  for (const path of configs) {
    const config = parseTsconfigWith(ts, path);
    for (const reference of config?.references ?? []) configs.add(reference);
    if (config) projects.push({ config, files: new ParsedFiles(ts, config.options) });
  }

  return (overlay, onlyPaths) => {
    const errorsByPath = new Map<string, CheckerDiagnostic[]>();
    for (const { config, files } of projects) {
      const program = files.createProgram(config, (name) => overlay(respell(name)));
      const pathsToCheck = new Set(onlyPaths ?? [...names, ...config.fileNames].map(respell));
      for (const file of program.getSourceFiles()) {
        const path = respell(file.fileName);
        if (!pathsToCheck.has(path)) continue;
        const errors = program.getSemanticDiagnostics(file).map((error) => flattenDiagnostic(ts, error));
        if (errors.length > 0) errorsByPath.set(path, errors);
      }
    }
    return errorsByPath;
  };
}

function diagnoseNatively(
  typescript: InstalledTypeScript,
  { names, nearestConfigs, respell }: DiagnosisTargets,
  overlay: Overlay,
  onlyPaths: string[] | undefined,
): Map<string, CheckerDiagnostic[]> {
  const { api } = openNative(typescript, { overlay: (name) => overlay(respell(name)) });
  try {
    const snapshot = api.createSnapshot({ openFiles: names, openProjects: nearestConfigs });
    const programsByConfig = new Map<string, NativeProgram>();
    for (const name of names) {
      const project = snapshot.getDefaultProjectForFile(name);
      // A file that no tsconfig.json includes is not checked.
      if (project?.configFileName?.endsWith(".json")) programsByConfig.set(project.configFileName, project.program);
    }
    // TypeScript finds no default project if the config reaches the file only through a link.
    for (const config of nearestConfigs) {
      const project = snapshot.getConfiguredProject(config);
      if (project) programsByConfig.set(project.configFileName, project.program);
    }

    const errorsByPath = new Map<string, CheckerDiagnostic[]>();
    for (const [config, program] of programsByConfig) {
      for (const [name, errors] of nativeErrorsByName(program, config)) {
        const path = respell(name);
        if (!onlyPaths || onlyPaths.includes(path)) errorsByPath.set(path, errors);
      }
    }
    return errorsByPath;
  } finally {
    api.close();
  }
}

/** An error that has no file is listed under the path of `config`. */
function nativeErrorsByName(program: NativeProgram, config: string): Map<string, CheckerDiagnostic[]> {
  const errorsByName = new Map<string, CheckerDiagnostic[]>();
  for (const { fileName, pos, end, code, text } of program.getSemanticDiagnostics()) {
    appendTo(errorsByName, fileName ?? config, { start: pos, end, code, message: text });
  }
  return errorsByName;
}
