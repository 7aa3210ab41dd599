import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { lowerTolerantly, withoutBom, type Lowered } from "../../../../text/index.ts";
import type { NativeDiagnostic, NativeOutput, NativeOutputFile, NativeProgram } from "../../native-api.ts";
import { errorOf, ourErrorsIn, place } from "./diagnostics.ts";
import type { Files } from "./files.ts";
import { textOrNothing, type NativeProject } from "./project.ts";
import { mappedToSource } from "./source-maps.ts";

const COULD_NOT_WRITE = 5033;

interface Emitted {
  isSkipped: boolean;
  diagnostics: NativeDiagnostic[];
  paths: string[];
}

/** Declarations come from the checked text, and JavaScript from the compiled one. A file with our errors has neither. */
export function emit(project: NativeProject, program: NativeProgram, files: Files): Emitted {
  const { outputFiles, emitSkipped, diagnostics } = program.emitToString();
  const emitted: Emitted = { isSkipped: emitSkipped, diagnostics: place(diagnostics, files), paths: [] };

  const texts = new Map<string, Lowered>();
  for (const name of new Set([...outputFiles.values()].map(({ sourceFileName = "" }) => sourceFileName))) {
    const file = files.get(name);
    if (file?.problems.length) {
      emitted.isSkipped = true;
      emitted.diagnostics.push(...ourErrorsIn(name, files));
    } else if (file && !project.options.emitDeclarationOnly) {
      // tsc also emits a file that has an ordinary syntax error.
      texts.set(name, lowerTolerantly(file.source, name, "run")!);
    }
  }
  const outputs = inOrderOfTsc(outputFiles, program);
  const javaScript = texts.size === 0 ? undefined : javaScriptOf(project, texts, files);

  for (const [path, { text, sourceFileName = "" }] of outputs) {
    const file = files.get(sourceFileName);
    if (file?.problems.length) continue;
    const script = javaScript?.outputFiles.get(path)?.text;
    const hasMap = path.endsWith(".map") || (script !== undefined && project.options.inlineSourceMap);
    const lowered = !hasMap ? undefined : script === undefined ? file?.checked().lowered : texts.get(sourceFileName);
    const output = lowered ? mappedToSource(path, script ?? text, lowered) : (script ?? text);
    // An output that is written again would wake every watcher that reads it, ours too.
    if (!project.options.watch || !holds(path, output)) write(path, output, emitted);
  }
  return emitted;
}

/** Source by source: JavaScript before declarations, and a map before its file. */
function inOrderOfTsc(outputs: NativeOutput["outputFiles"], program: NativeProgram): [string, NativeOutputFile][] {
  const places = new Map(program.getSourceFileNames().map((name, index) => [name, index]));
  const rank = ([path, { sourceFileName = "" }]: [string, NativeOutputFile]): number =>
    4 * (places.get(sourceFileName) ?? 0) + (/\.[cm]?ts(\.map)?$/.test(path) ? 2 : 0) + (path.endsWith(".map") ? 0 : 1);
  return [...outputs].sort((one, other) => rank(one) - rank(other));
}

function javaScriptOf(project: NativeProject, texts: Map<string, Lowered>, files: Files): NativeOutput {
  const program = project.open((_source, path) => (texts.get(path) ?? files.get(path))?.code);
  return program.getJavaScriptEmit([...texts.keys()]);
}

function holds(path: string, text: string): boolean {
  return existsSync(path) && textOrNothing(path) === withoutBom(text);
}

function write(path: string, text: string, { paths, diagnostics }: Emitted): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
    paths.push(path);
  } catch (error) {
    diagnostics.push(errorOf(COULD_NOT_WRITE, `Could not write file '${path}': ${(error as Error).message}.`));
  }
}
