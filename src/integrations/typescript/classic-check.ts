// Runs the real tsc of TypeScript 5.9 or 6, patched by Volar to read lowered text.
import type { CodeMapping, Language } from "@volar/language-core";
import { runTsc } from "@volar/typescript/lib/quickstart/runTsc.js";
import type { CancellationToken, CreateProgramOptions, Diagnostic, Path, Program, SourceFile } from "typescript";
import type { CheckedFile } from "./checked-file.ts";
import { ownDiagnostics, placeDiagnostics } from "./diagnostics.ts";
import { createLanguagePlugin, fileIn, reconsiderOnEdit, type FileLookup } from "./language.ts";

type CreateProgram = (options: CreateProgramOptions) => Program;
type Getter = (sourceFile?: SourceFile, token?: CancellationToken) => readonly Diagnostic[];

/** Lets diagnostics that are already placed, and so lie before the lowered text, pass through Volar unchanged. */
function passThrough({ source }: CheckedFile): CodeMapping[] {
  return [
    { sourceOffsets: [0], generatedOffsets: [-source.length], lengths: [source.length], data: { verification: true } },
  ];
}

function placeDiagnosticsOf(program: Program, fileOf: FileLookup): void {
  // Incremental builds also call two internal getters.
  const getters = program as unknown as Record<string, Getter>;
  function wrap(name: string, addsOwn: boolean): void {
    const getter = getters[name]!;
    getters[name] = (sourceFile, token) => {
      const placed = placeDiagnostics(getter(sourceFile, token), fileOf, name === "getSyntacticDiagnostics");
      const sound = placed.filter(({ file }) => !file || !fileOf(file.fileName)?.isMalformed);
      const files = !addsOwn ? [] : sourceFile ? [sourceFile] : program.getSourceFiles();
      const all = [...sound, ...files.flatMap((file) => ownDiagnostics(fileOf(file.fileName), file))];
      // Volar's getter puts the source in place of the blanks, for tsc to print lines from.
      for (const { file } of all) if (file) program.getSourceFileByPath((file as SourceFile & { path: Path }).path);
      return all;
    };
  }
  // A syntactic error would keep tsc from checking any file, so ours count as semantic.
  for (const name of ["getSemanticDiagnostics", "getBindAndCheckDiagnostics"]) wrap(name, true);
  for (const name of ["getSyntacticDiagnostics", "getDeclarationDiagnostics", "getProgramDiagnostics"])
    wrap(name, false);
}

/** tsc reads `process.argv` and ends the process by itself. */
export function runClassicCheck(tscPath: string, args: string[]): void {
  // Volar makes a language for each project, just before that project's programs.
  const languages = new WeakMap<object, Language<string>>();
  const wrapCreateProgram =
    (createProgram: CreateProgram): CreateProgram =>
    (options) => {
      const program = createProgram(options);
      const language = languages.get(options.options);
      placeDiagnosticsOf(program, (filename) => fileIn(language, filename));
      return program;
    };

  // runTsc has no hook for the program. But it evaluates this expression inside tsc, just before it takes over
  // `_createProgram`. Its value is runTsc's own default: a view of tsc's variables.
  Object.assign(globalThis, { breakIfWrapCreateProgram: wrapCreateProgram });
  const typescript =
    "(_createProgram = breakIfWrapCreateProgram(_createProgram), new Proxy({}, { get: (_, name) => eval(name) }))";

  process.argv = [process.execPath, tscPath, ...args];
  runTsc(
    tscPath,
    [],
    (_ts, { options }) => ({
      languagePlugins: [createLanguagePlugin(passThrough)],
      setup(language) {
        languages.set(options, language);
        reconsiderOnEdit(language);
      },
    }),
    typescript,
  );
}
