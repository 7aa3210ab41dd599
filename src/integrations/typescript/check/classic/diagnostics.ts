// Maps diagnostics to the source as they leave the program, before tsc counts, stores and prints them.
import type * as ts from "typescript";
import { groupBy } from "../../../../collections.ts";
import type { InstalledTypeScript } from "../../../../hosts/typescript.ts";
import { OUR_DIAGNOSTIC_CODE } from "../../checked-file.ts";
import { mapClassicDiagnostics } from "../../classic-diagnostics.ts";
import { checkedFileOf } from "./source-files.ts";
import { unknownTscError, type Tsc } from "./tsc.ts";

/** The value of `ts.DiagnosticCategory.Error`. */
const CLASSIC_ERROR_CATEGORY = 1;

type DiagnosticsGetter = (file?: ts.SourceFile, ...rest: unknown[]) => readonly ts.Diagnostic[];

/**
 * `getBindAndCheckDiagnostics` and `getProgramDiagnostics` are internal. Incremental builds call them in place of
 * `getSemanticDiagnostics`.
 */
const DIAGNOSTIC_GETTERS = [
  "getSyntacticDiagnostics",
  "getOptionsDiagnostics",
  "getGlobalDiagnostics",
  "getSemanticDiagnostics",
  "getBindAndCheckDiagnostics",
  "getProgramDiagnostics",
  "getDeclarationDiagnostics",
] as const;
type GetterName = (typeof DIAGNOSTIC_GETTERS)[number];

/** Makes `program` return its diagnostics with source offsets, and with our own errors added. */
export function patchDiagnosticGetters(program: ts.Program, typescript: InstalledTypeScript): ts.Program {
  // A syntactic error would keep tsc from checking any file. So our errors count as semantic, except under `noCheck`,
  // where tsc checks nothing anyway.
  const gettersWithOurErrors: GetterName[] = program.getCompilerOptions().noCheck
    ? ["getSyntacticDiagnostics"]
    : ["getSemanticDiagnostics", "getBindAndCheckDiagnostics"];
  const getters = program as unknown as Partial<Record<GetterName, DiagnosticsGetter>>;
  for (const name of DIAGNOSTIC_GETTERS) {
    const getter = getters[name];
    if (!getter) throw unknownTscError(typescript);
    getters[name] = (file, ...rest) => {
      const diagnostics = mapProgramDiagnostics(getter(file, ...rest), name === "getSyntacticDiagnostics");
      if (!gettersWithOurErrors.includes(name)) return diagnostics;
      const files = file ? [file] : program.getSourceFiles();
      return [...diagnostics, ...files.flatMap(ourErrorsInSourceFile)];
    };
  }
  return program;
}

/** Returns the errors that our parser and analysis found in a file, as TypeScript diagnostics. */
export function ourErrorsInSourceFile(file: ts.SourceFile): ts.Diagnostic[] {
  return (checkedFileOf(file)?.problems ?? []).map(({ start, end, message }) => ({
    file,
    start,
    length: end - start,
    messageText: message,
    category: CLASSIC_ERROR_CATEGORY,
    code: OUR_DIAGNOSTIC_CODE,
  }));
}

/** Maps the diagnostics in our files to the source. Those in plain files change only in their related information. */
export function mapProgramDiagnostics(diagnostics: readonly ts.Diagnostic[], isSyntactic = false): ts.Diagnostic[] {
  const byFile = groupBy(diagnostics.map(withMappedRelatedInformation), (diagnostic) => checkedFileOf(diagnostic.file));
  return [...byFile].flatMap(([file, diagnosticsInFile]) => {
    if (!file) return diagnosticsInFile;
    // Our parser had to skip or guess part of this file, so tsc's diagnostics may stem from the guess.
    if (file.lowered.isMalformed) return [];
    return mapClassicDiagnostics(file, diagnosticsInFile, isSyntactic);
  });
}

function withMappedRelatedInformation(diagnostic: ts.Diagnostic): ts.Diagnostic {
  const relatedInformation = diagnostic.relatedInformation?.flatMap((related) => mapProgramDiagnostics([related]));
  return relatedInformation ? { ...diagnostic, relatedInformation } : diagnostic;
}

/**
 * A mapped diagnostic has source offsets, but its `file` still has the lowered text. This swaps in the source text for
 * the only three functions of tsc that turn a diagnostic's offset into a line.
 */
export function patchDiagnosticPrinting(tsc: Tsc): void {
  const { formatDiagnostic, formatDiagnosticsWithColorAndContext, getFilesInErrorForSummary } = tsc;
  const printableFiles = new WeakMap<ts.SourceFile, ts.SourceFile>();
  function withSourceText(file: ts.SourceFile | undefined): ts.SourceFile | undefined {
    const checked = checkedFileOf(file);
    if (!file || !checked) return file;
    if (!printableFiles.has(file)) {
      // The printers read only the name and the text, and cache the line starts on this object.
      printableFiles.set(file, { fileName: file.fileName, text: checked.source } as ts.SourceFile);
    }
    return printableFiles.get(file);
  }
  const toPrintable = (diagnostic: ts.Diagnostic): ts.Diagnostic => ({
    ...diagnostic,
    file: withSourceText(diagnostic.file),
    relatedInformation: diagnostic.relatedInformation?.map(toPrintable),
  });

  tsc.formatDiagnostic = (diagnostic, host) => formatDiagnostic(toPrintable(diagnostic), host);
  tsc.formatDiagnosticsWithColorAndContext = (diagnostics, host) =>
    formatDiagnosticsWithColorAndContext(diagnostics.map(toPrintable), host);
  tsc.getFilesInErrorForSummary = (diagnostics) => getFilesInErrorForSummary(diagnostics.map(toPrintable));
}
