// Diagnostics get their source offsets as they leave the program, before tsc counts, stores and prints them.
import type * as ts from "typescript";
import type { InstalledTypeScript } from "../../../../hosts/typescript.ts";
import { OUR_CODE, type CheckedFile } from "../../checked-file.ts";
import { placedIn } from "../../classic-diagnostics.ts";
import { checkedOf } from "./source-files.ts";
import { unknownTsc, type Tsc } from "./tsc.ts";

const ERROR = 1;

type DiagnosticsGetter = (file?: ts.SourceFile, ...rest: unknown[]) => readonly ts.Diagnostic[];

/** Two of these are internal: incremental builds call them in place of `getSemanticDiagnostics`. */
const GETTERS = [
  "getSyntacticDiagnostics",
  "getOptionsDiagnostics",
  "getGlobalDiagnostics",
  "getSemanticDiagnostics",
  "getBindAndCheckDiagnostics",
  "getProgramDiagnostics",
  "getDeclarationDiagnostics",
] as const;
type GetterName = (typeof GETTERS)[number];

export function placeDiagnosticsOf(program: ts.Program, typescript: InstalledTypeScript): ts.Program {
  // A syntactic error would keep tsc from checking any file. So ours count as semantic, unless it checks nothing anyway.
  const withOurs: GetterName[] = program.getCompilerOptions().noCheck
    ? ["getSyntacticDiagnostics"]
    : ["getSemanticDiagnostics", "getBindAndCheckDiagnostics"];
  const getters = program as unknown as Partial<Record<GetterName, DiagnosticsGetter>>;
  for (const name of GETTERS) {
    const getter = getters[name];
    if (!getter) throw unknownTsc(typescript);
    getters[name] = (file, ...rest) => [
      ...place(getter(file, ...rest), name === "getSyntacticDiagnostics"),
      ...(withOurs.includes(name) ? (file ? [file] : program.getSourceFiles()).flatMap(ourErrorsIn) : []),
    ];
  }
  return program;
}

export function ourErrorsIn(file: ts.SourceFile): ts.Diagnostic[] {
  return (checkedOf(file)?.problems ?? []).map(({ start, end, message }) => ({
    file,
    start,
    length: end - start,
    messageText: message,
    category: ERROR,
    code: OUR_CODE,
  }));
}

export function place(diagnostics: readonly ts.Diagnostic[], isSyntactic = false): ts.Diagnostic[] {
  const byFile = new Map<CheckedFile | undefined, ts.Diagnostic[]>();
  for (const diagnostic of diagnostics) {
    const file = checkedOf(diagnostic.file);
    if (!byFile.has(file)) byFile.set(file, []);
    const relatedInformation = diagnostic.relatedInformation?.flatMap((information) => place([information]));
    byFile.get(file)!.push(relatedInformation ? { ...diagnostic, relatedInformation } : diagnostic);
  }
  return [...byFile].flatMap(([file, group]) => {
    if (!file) return group;
    return file.lowered.isMalformed ? [] : placedIn(file, group, isSyntactic);
  });
}

/** These three are all that turn a diagnostic's offset into a line. */
export function printAgainstSources(tsc: Tsc): void {
  const { formatDiagnostic, formatDiagnosticsWithColorAndContext, getFilesInErrorForSummary } = tsc;
  const views = new WeakMap<ts.SourceFile, ts.SourceFile>();
  function viewOf(file: ts.SourceFile | undefined): ts.SourceFile | undefined {
    const checked = checkedOf(file);
    if (!file || !checked) return file;
    if (!views.has(file)) views.set(file, { fileName: file.fileName, text: checked.source } as ts.SourceFile);
    return views.get(file);
  }
  const shown = (diagnostic: ts.Diagnostic): ts.Diagnostic => ({
    ...diagnostic,
    file: viewOf(diagnostic.file),
    relatedInformation: diagnostic.relatedInformation?.map(shown),
  });

  tsc.formatDiagnostic = (diagnostic, host) => formatDiagnostic(shown(diagnostic), host);
  tsc.formatDiagnosticsWithColorAndContext = (all, host) => formatDiagnosticsWithColorAndContext(all.map(shown), host);
  tsc.getFilesInErrorForSummary = (all) => getFilesInErrorForSummary(all.map(shown));
}
