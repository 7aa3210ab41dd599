import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import type { Lowered } from "../../../../text/index.ts";
import type { NativeDiagnostic, NativeOutput, NativeOutputFile, NativeProgram } from "../../native-api.ts";
import { ejected } from "../ejected.ts";
import { ERROR, ourErrorsIn, place, type Files } from "./diagnostics.ts";
import type { NativeProject } from "./project.ts";
import { mappedToSource } from "./source-maps.ts";

const COULD_NOT_WRITE = 5033;

export interface Emitted {
  isSkipped: boolean;
  diagnostics: NativeDiagnostic[];
  paths: string[];
}

/** Declarations come from the checked text and JavaScript from the ejected text. A file with our errors has neither. */
export async function emit(project: NativeProject, program: NativeProgram, files: Files): Promise<Emitted> {
  const { outputFiles, emitSkipped, diagnostics } = program.emitToString();
  const emitted: Emitted = { isSkipped: emitSkipped, diagnostics: place(diagnostics, files), paths: [] };

  const texts = new Map<string, Lowered>();
  for (const name of new Set([...outputFiles.values()].map(({ sourceFileName = "" }) => sourceFileName))) {
    const file = files.get(name);
    if (file?.problems.length) {
      emitted.isSkipped = true;
      emitted.diagnostics.push(...ourErrorsIn(name, files));
    } else if (file && !project.options.emitDeclarationOnly) {
      texts.set(name, ejected(file.source, name) ?? file.lowered);
    }
  }
  const javaScript = texts.size === 0 ? undefined : await javaScriptOf(project, texts, files);

  for (const [path, { text, sourceFileName = "" }] of inOrderOfTsc(outputFiles, program)) {
    const file = files.get(sourceFileName);
    if (file?.problems.length) continue;
    const script = javaScript?.outputFiles.get(path)?.text;
    const lowered = script === undefined ? file?.lowered : texts.get(sourceFileName);
    const hasInlineMap = script !== undefined && !!project.options.inlineSourceMap;
    write(path, lowered ? mappedToSource(path, script ?? text, lowered, hasInlineMap) : text, emitted);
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

function javaScriptOf(project: NativeProject, texts: Map<string, Lowered>, files: Files): Promise<NativeOutput> {
  return project.open(
    (_source, path) => (texts.get(path) ?? files.get(path)?.lowered)?.code,
    (program) => program.getJavaScriptEmit([...texts.keys()]),
  );
}

function write(path: string, text: string, { paths, diagnostics }: Emitted): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
    paths.push(path);
  } catch (error) {
    const message = `Could not write file '${path}': ${(error as Error).message}.`;
    diagnostics.push({ pos: -1, end: -1, code: COULD_NOT_WRITE, category: ERROR, text: message });
  }
}
