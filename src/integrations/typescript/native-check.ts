// Checks with TypeScript 7, by answering its reads of files that use the syntax with lowered text.
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { Lines } from "../../syntax/lines.ts";
import { decode } from "../../text/encoding.ts";
import { checkedFile, mayBeChecked, OUR_CODE, type CheckedFile, type Problem } from "./checked-file.ts";
import type { NativeDiagnostic, NativeModule, NativeProgram } from "./native-api.ts";
import { CheckError, parseNativeFlags } from "./native-flags.ts";
import { summaryOf } from "./native-summary.ts";

const ERROR = 1;
const OTHER_FILE_OPERATIONS = [
  "directoryExists",
  "fileExists",
  "getAccessibleEntries",
  "realpath",
  "stat",
  "writeFile",
  "removeFile",
];

type Files = Map<string, CheckedFile>;

export async function runNativeCheck(resolveEntry: (entry: string) => string, args: string[]): Promise<number> {
  const { config, pretty, noEmit } = parseNativeFlags(args);
  const load = (entry: string): Promise<unknown> => import(pathToFileURL(resolveEntry(entry)).href);
  const native = (await load("typescript/sync")) as NativeModule;
  const { useOS } = ((await load("typescript/fs")) as { serverFS: { useOS: unknown } }).serverFS;

  const files: Files = new Map();
  function readFile(path: string): unknown {
    const file = mayBeChecked(path) ? checkedFile(textOrNothing(path), path) : undefined;
    if (file) files.set(path, file);
    return file?.lowered.code ?? useOS;
  }
  const fs = { ...Object.fromEntries(OTHER_FILE_OPERATIONS.map((name) => [name, useOS])), readFile };
  const api = new native.API({ cwd: process.cwd(), fs });
  try {
    const program = api.createSnapshot({ openProjects: [config] }).getConfiguredProject(config)?.program;
    if (!program) throw new CheckError(`break-if check: TypeScript could not open ${config}.`);
    const diagnostics = native.sortAndDeduplicateDiagnostics(diagnosticsOf(program, files));
    const errors = diagnostics.filter(({ category }) => category === ERROR);

    const options = program.getCompilerOptions();
    if (options.outDir && !options.noEmit && !noEmit) {
      process.stderr.write(
        "break-if check: with TypeScript 7 nothing is written to outDir. Pass --noEmit to silence this.\n",
      );
    }
    if (!(pretty ?? options.pretty ?? (process.stdout.isTTY && !process.env.NO_COLOR))) {
      process.stdout.write(native.formatDiagnostics(diagnostics, api));
    } else if (errors.length > 0) {
      process.stdout.write(`${native.formatDiagnosticsWithColorAndContext(diagnostics, api)}\n${summaryOf(errors)}`);
    }
    return errors.length === 0 ? 0 : options.noEmitOnError ? 1 : 2;
  } finally {
    api.close();
  }
}

/** TypeScript reports by itself what cannot be read. */
function textOrNothing(path: string): string {
  try {
    const bytes = readFileSync(path);
    const { text, problem } = decode(bytes, path);
    return problem ? bytes.toString() : text;
  } catch {
    return "";
  }
}

/** In tsc's order: each stage runs only if those before it found nothing. */
function diagnosticsOf(program: NativeProgram, files: Files): NativeDiagnostic[] {
  const { declaration, composite } = program.getCompilerOptions();
  const own = (): NativeDiagnostic[] =>
    program.getSourceFileNames().flatMap((fileName) => {
      const file = files.get(fileName);
      const ours = { fileName, pos: 0, end: 0, text: "", code: OUR_CODE, category: ERROR };
      return file?.problems.map((problem) => moved(ours, file, problem)) ?? [];
    });
  const stages = [
    () => place(program.getSyntacticDiagnostics(), files, true),
    () => place([...program.getProgramDiagnostics(), ...program.getGlobalDiagnostics()], files),
    () => [...own(), ...place(program.getSemanticDiagnostics(), files)],
    () => (declaration || composite ? place(program.getDeclarationDiagnostics(), files) : []),
  ];
  const found = stages.reduce<NativeDiagnostic[]>((earlier, stage) => (earlier.length > 0 ? earlier : stage()), []);
  return [...program.getConfigFileParsingDiagnostics(), ...found];
}

function place(diagnostics: NativeDiagnostic[], files: Files, isSyntactic = false): NativeDiagnostic[] {
  const withRelated = diagnostics.map((diagnostic) => ({
    ...diagnostic,
    relatedInformation: diagnostic.relatedInformation?.flatMap((information) => place([information], files)),
  }));
  return [...new Set(diagnostics.map(({ fileName }) => fileName))].flatMap((name) => {
    const inFile = withRelated.filter(({ fileName }) => fileName === name);
    const file = files.get(name ?? "");
    if (!file) return inFile;
    if (file.isMalformed) return [];
    return file
      .place(inFile, ({ pos, end, code, text }) => ({ start: pos, end, code, message: text }), isSyntactic)
      .map(([diagnostic, problem]) => moved(diagnostic, file, problem));
  });
}

function moved(
  diagnostic: NativeDiagnostic,
  { source }: CheckedFile,
  { start, end, message }: Problem,
): NativeDiagnostic {
  const lines = new Lines(source);
  const positionAt = (offset: number) => {
    const { line, column } = lines.positionAt(offset);
    return { line: line - 1, character: column };
  };
  const [startPosition, endPosition] = [positionAt(start), positionAt(end)];
  const all = Array.from(
    { length: endPosition.line - startPosition.line + 1 },
    (_, index) => startPosition.line + index,
  );
  // tsc shows only the first two and the last two lines of a long span.
  const shown = all.length > 4 ? [...all.slice(0, 2), ...all.slice(-2)] : all;
  const sourceLines = shown.map((line) => ({ line, text: source.slice(lines.starts[line], lines.starts[line + 1]) }));
  return { ...diagnostic, pos: start, end, text: message, startPosition, endPosition, sourceLines };
}
