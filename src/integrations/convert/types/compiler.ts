// What the converter needs of TypeScript. Versions 5 and 6 and version 7 offer it under the same names, once a program
// is loaded, so the classic types describe both.
import type TypeScript from "typescript";
import type { CompilerOptions, SourceFile, TypeChecker } from "typescript";
import type { CheckerDiagnostic } from "../../typescript/checked-file.ts";

export type TypeScriptNames = Pick<
  typeof TypeScript,
  "NodeBuilderFlags" | "SyntaxKind" | "TypeFlags" | "isFunctionLike"
>;

export interface ProgramFile {
  checker: TypeChecker;
  file: SourceFile;
  errors: CheckerDiagnostic[];
}

/** Returns a file of a program, with its errors. */
export type FileReader = (path: string) => ProgramFile;

export interface LoadedProgram {
  fileAt: FileReader;
  /** Returns the files of the same program with other texts for some. The result is valid until the next call. */
  withTexts(texts: Map<string, string>): FileReader;
}

export interface ProjectCompiler {
  ts: TypeScriptNames;
  /** The files that the project's tsconfig.json includes. */
  fileNames: string[];
  /** `read` returns the text to use for a file, or `undefined` to read the file from disk. */
  load(roots: string[], read: (path: string) => string | undefined): LoadedProgram;
  close(): void;
}

/** Where the options for some files come from. */
export interface TypeSettings {
  tsconfig: string | undefined;
  /** Whether the tsconfig.json includes the files. If not, they only take its options. */
  isIncluded: boolean;
}

// The values of `ScriptTarget.ESNext`, `ModuleKind.Preserve` and `ModuleDetectionKind.Force`, in every version.
const ESNEXT = 99;
const PRESERVE = 200;
const FORCE = 3;

/** Returns the options to check with. `configured` is `undefined` without a tsconfig.json. */
export function checkingOptions(configured: CompilerOptions | undefined, isIncluded: boolean): CompilerOptions {
  const options = configured ?? { strict: true, target: ESNEXT, module: PRESERVE };
  // Files that are in no project share our program only to save time, so none may see the names of another.
  const outsideProject = isIncluded ? {} : { allowJs: true, moduleDetection: FORCE };
  return { ...options, ...outsideProject, noCheck: false };
}
