// Writes a project's output files with TypeScript 7. Our files are lowered twice: their declarations come from the text
// for the checker, and their JavaScript from the "runnable" text, which is in the `run` style. The checker's text is
// shaped for its types and not for running: a loop with `continue>` goes through a generator there.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { tryReadText } from "../../../../hosts/files.ts";
import { lowerTolerantly, withoutBom, type Lowered } from "../../../../text/index.ts";
import type { NativeDiagnostic, NativeOutput, NativeOutputFile, NativeProgram } from "../../native-api.ts";
import { createGlobalError, ourErrorsInFile, mapNativeDiagnostics } from "./diagnostics.ts";
import type { OurFiles } from "./files.ts";
import type { NativeProject } from "./project.ts";
import { remapOutput } from "./source-maps.ts";

const COULD_NOT_WRITE = 5033;

export interface ProjectEmitResult {
  /** Whether any expected output was left out, as after an error. This selects the exit code. */
  isSkipped: boolean;
  diagnostics: NativeDiagnostic[];
  /** The files that were written. */
  paths: string[];
}

/**
 * Writes the outputs of `program` to disk, except for those of a file with one of our errors. `program` may be unusable
 * afterwards, because opening the runnable program disposes of it.
 */
export function emitProject(project: NativeProject, program: NativeProgram, files: OurFiles): ProjectEmitResult {
  const { emitDeclarationOnly, inlineSourceMap, watch } = project.options;
  const { outputFiles, emitSkipped, diagnostics } = program.emitToString();
  const result: ProjectEmitResult = {
    isSkipped: emitSkipped,
    diagnostics: mapNativeDiagnostics(diagnostics, files),
    paths: [],
  };

  const runnableTexts = new Map<string, Lowered>();
  const emittedSources = new Set([...outputFiles.values()].map(({ sourceFileName = "" }) => sourceFileName));
  for (const name of emittedSources) {
    const file = files.get(name);
    if (!file) continue;
    if (file.problems.length > 0) {
      result.isSkipped = true;
      result.diagnostics.push(...ourErrorsInFile(name, files));
    } else if (!emitDeclarationOnly) {
      // Lower tolerantly, because tsc also emits a file that has an ordinary syntax error.
      runnableTexts.set(name, lowerTolerantly(file.source, name, "run")!);
    }
  }
  // Sorting needs `program`, so it must come before the runnable program is opened.
  const outputs = sortLikeTsc(outputFiles, program);
  const javaScript = runnableTexts.size === 0 ? undefined : emitRunnableJavaScript(project, runnableTexts, files);

  /** Prefers the runnable program's version of an output, and makes any source map in it point to the source. */
  function finalTextOf(path: string, { text, sourceFileName = "" }: NativeOutputFile): string {
    const isMapFile = path.endsWith(".map");
    const runnableOutput = javaScript?.outputFiles.get(path)?.text;
    if (runnableOutput === undefined) {
      const loweredForChecker = isMapFile ? files.get(sourceFileName)?.checked().lowered : undefined;
      return loweredForChecker ? remapOutput(path, text, loweredForChecker) : text;
    }
    const loweredToRun = isMapFile || inlineSourceMap ? runnableTexts.get(sourceFileName) : undefined;
    return loweredToRun ? remapOutput(path, runnableOutput, loweredToRun) : runnableOutput;
  }

  for (const [path, output] of outputs) {
    const file = files.get(output.sourceFileName ?? "");
    if (file && file.problems.length > 0) continue;
    const text = finalTextOf(path, output);
    // Writing an unchanged output would wake every watcher that reads it, including ours.
    if (watch && fileHasText(path, text)) continue;
    writeEmittedFile(path, text, result);
  }
  return result;
}

/**
 * Sorts the outputs as tsc prints them under `--listEmittedFiles`: by source file, and for one source in the order
 * `.js.map`, `.js`, `.d.ts.map`, `.d.ts`.
 */
function sortLikeTsc(outputs: NativeOutput["outputFiles"], program: NativeProgram): [string, NativeOutputFile][] {
  const indexBySource = new Map(program.getSourceFileNames().map((name, index) => [name, index]));
  const sourceIndexOf = ({ sourceFileName = "" }: NativeOutputFile): number => indexBySource.get(sourceFileName) ?? 0;
  return [...outputs].sort(
    ([pathA, outputA], [pathB, outputB]) =>
      sourceIndexOf(outputA) - sourceIndexOf(outputB) || rankWithinSource(pathA) - rankWithinSource(pathB),
  );
}

function rankWithinSource(outputPath: string): number {
  const isMap = outputPath.endsWith(".map");
  const isForDeclarations = /\.[cm]?ts(\.map)?$/.test(outputPath);
  if (isForDeclarations) return isMap ? 2 : 3;
  return isMap ? 0 : 1;
}

/** Emits only the files in `runnableTexts`. Our other files keep the text for the checker, so that they still parse. */
function emitRunnableJavaScript(
  project: NativeProject,
  runnableTexts: Map<string, Lowered>,
  files: OurFiles,
): NativeOutput {
  const program = project.open((_source, path) => (runnableTexts.get(path) ?? files.get(path))?.code);
  return program.getJavaScriptEmit([...runnableTexts.keys()]);
}

function fileHasText(path: string, text: string): boolean {
  return tryReadText(path) === withoutBom(text);
}

/** Records the path in the result, or a diagnostic if the file cannot be written. */
function writeEmittedFile(path: string, text: string, { paths, diagnostics }: ProjectEmitResult): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
    paths.push(path);
  } catch (error) {
    diagnostics.push(
      createGlobalError(COULD_NOT_WRITE, `Could not write file '${path}': ${(error as Error).message}.`),
    );
  }
}
