// The converter's compiler on TypeScript 5 and 6.
import type TypeScript from "typescript";
import type { CompilerOptions, ParsedCommandLine, Program } from "typescript";
import { parseTsconfigWith } from "../../../hosts/tsconfig.ts";
import { ParsedFiles, flattenDiagnostic } from "../../typescript/parsed-files.ts";
import { checkingOptions, type FileReader, type ProjectCompiler, type TypeSettings } from "./compiler.ts";

export type ProgramSettings = Pick<ParsedCommandLine, "options" | "fileNames" | "projectReferences">;

/** An editor lints one file again and again, so the parsed files are kept until TypeScript or its options change. */
let fileCache: { ts: typeof TypeScript; key: string; files: ParsedFiles } | undefined;

function parsedFilesFor(ts: typeof TypeScript, options: CompilerOptions): ParsedFiles {
  const key = JSON.stringify(options);
  if (fileCache?.key !== key || fileCache.ts !== ts) fileCache = { ts, key, files: new ParsedFiles(ts, options) };
  return fileCache.files;
}

/** `given` takes the place of the tsconfig.json. */
export function openClassicCompiler(
  ts: typeof TypeScript,
  { tsconfig, isIncluded }: TypeSettings,
  given?: ProgramSettings,
): ProjectCompiler {
  const config = given ?? (tsconfig ? parseTsconfigWith(ts, tsconfig) : undefined);
  const files = parsedFilesFor(ts, checkingOptions(config?.options, isIncluded));

  function readerOf(program: Program): FileReader {
    return (path) => {
      const file = program.getSourceFile(path)!;
      const diagnostics = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)];
      const errors = diagnostics.map((diagnostic) => flattenDiagnostic(ts, diagnostic));
      return { checker: program.getTypeChecker(), file, errors };
    };
  }

  return {
    ts,
    fileNames: config?.fileNames ?? [],
    load(roots, read) {
      const settings = { fileNames: roots, projectReferences: config?.projectReferences };
      let latest = files.createProgram(settings, read);
      return {
        fileAt: readerOf(latest),
        withTexts(texts) {
          latest = files.createProgram(settings, (path) => texts.get(path) ?? read(path), latest);
          return readerOf(latest);
        },
      };
    },
    close() {},
  };
}
