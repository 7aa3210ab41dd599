// Collects the diagnostics of a TypeScript 7 program, and maps those in our files to the source.
import { groupBy } from "../../../../collections.ts";
import {
  OUR_DIAGNOSTIC_CODE,
  type CheckedFile,
  type CheckerDiagnostic,
  type LocatedMessage,
} from "../../checked-file.ts";
import type { NativeDiagnostic, NativeProgram } from "../../native-api.ts";
import type { OurFiles } from "./files.ts";
import type { NativeProject } from "./project.ts";

export const NATIVE_ERROR_CATEGORY = 1;

/** Creates an error that belongs to no file. */
export function createGlobalError(code: number, text: string): NativeDiagnostic {
  return { pos: -1, end: -1, code, category: NATIVE_ERROR_CATEGORY, text };
}

/** Goes through tsc's stages in order, and returns the diagnostics of the first stage that has any. */
export function collectDiagnostics(
  program: NativeProgram,
  { options, configErrors }: NativeProject,
  files: OurFiles,
): NativeDiagnostic[] {
  const { declaration, composite, noEmit, noEmitOnError, listFilesOnly } = options;

  const syntactic = mapNativeDiagnostics(program.getSyntacticDiagnostics(), files, /* isSyntactic */ true);
  if (syntactic.length > 0) return syntactic;

  const programDiagnostics = program.getProgramDiagnostics();
  const globalDiagnostics = listFilesOnly ? [] : program.getGlobalDiagnostics();
  // The API repeats the config's errors among the global ones, where they would keep the later stages from running.
  const newGlobalDiagnostics = globalDiagnostics.filter(
    ({ text }) => !configErrors.some((error) => error.text === text),
  );
  const programWide = mapNativeDiagnostics([...programDiagnostics, ...newGlobalDiagnostics], files);
  if (programWide.length > 0 || listFilesOnly) return programWide;

  const ourErrors = program.getSourceFileNames().flatMap((name) => ourErrorsInFile(name, files));
  const semantic = [...ourErrors, ...mapNativeDiagnostics(program.getSemanticDiagnostics(), files)];
  if (semantic.length > 0) return semantic;

  // Without `noEmit` or `noEmitOnError`, the emit itself reports the errors in declarations.
  const checksDeclarations = (declaration || composite) && (noEmit || noEmitOnError);
  return checksDeclarations ? mapNativeDiagnostics(program.getDeclarationDiagnostics(), files) : [];
}

/** Returns the errors that our parser and analysis found in a file, as TypeScript diagnostics. */
export function ourErrorsInFile(fileName: string, files: OurFiles): NativeDiagnostic[] {
  const file = files.get(fileName);
  if (!file) return [];
  return file.problems.map((problem) => {
    const blankError = { ...createGlobalError(OUR_DIAGNOSTIC_CODE, ""), fileName };
    return withSourceLocation(blankError, file.checked(), problem);
  });
}

/** Maps the diagnostics in our files to the source. Those in plain files change only in their related information. */
export function mapNativeDiagnostics(
  diagnostics: NativeDiagnostic[],
  files: OurFiles,
  isSyntactic = false,
): NativeDiagnostic[] {
  const withMappedRelated = diagnostics.map((diagnostic) => ({
    ...diagnostic,
    relatedInformation: diagnostic.relatedInformation?.flatMap((related) => mapNativeDiagnostics([related], files)),
  }));
  const byFileName = groupBy(withMappedRelated, ({ fileName }) => fileName);
  return [...byFileName].flatMap(([fileName, diagnosticsInFile]) => {
    const file = files.get(fileName ?? "")?.checked();
    if (!file) return diagnosticsInFile;
    // Our parser had to skip or guess part of this file, so TypeScript's diagnostics may stem from the guess.
    if (file.lowered.isMalformed) return [];
    return file
      .mapDiagnostics(diagnosticsInFile, normalizeNativeDiagnostic, isSyntactic)
      .map(([diagnostic, inSource]) => withSourceLocation(diagnostic, file, inSource));
  });
}

function normalizeNativeDiagnostic({ pos, end, code, text }: NativeDiagnostic): CheckerDiagnostic {
  return { start: pos, end, code, message: text };
}

/** Gives a diagnostic its span and message in the source, and the positions and lines that the formatter prints. */
function withSourceLocation(
  diagnostic: NativeDiagnostic,
  file: CheckedFile,
  { start, end, message }: LocatedMessage,
): NativeDiagnostic {
  const { source, lines } = file;
  const rewordChain = (chain?: NativeDiagnostic[]): NativeDiagnostic[] | undefined =>
    chain?.map((detail) => ({
      ...detail,
      text: file.lowered.names.inSourceTerms(detail.text),
      messageChain: rewordChain(detail.messageChain),
    }));
  const startPosition = file.positionAt(start);
  const endPosition = file.positionAt(end);
  const lineCount = endPosition.line - startPosition.line + 1;
  const spannedLines = Array.from({ length: lineCount }, (_, index) => startPosition.line + index);
  // tsc shows only the first two and the last two lines of a long span.
  const shownLines = lineCount > 4 ? [...spannedLines.slice(0, 2), ...spannedLines.slice(-2)] : spannedLines;
  const sourceLines = shownLines.map((line) => ({
    line,
    text: source.slice(lines.starts[line], lines.starts[line + 1]),
  }));
  return {
    ...diagnostic,
    pos: start,
    end,
    text: message,
    messageChain: rewordChain(diagnostic.messageChain),
    startPosition,
    endPosition,
    sourceLines,
  };
}
