// Volar puts as many blanks before the lowered text as the source is long, so that offsets below that length are
// places in the source. This moves TypeScript's diagnostics there.
import type { Diagnostic, DiagnosticMessageChain, DiagnosticRelatedInformation, SourceFile } from "typescript";
import { OUR_CODE, type CheckedFile } from "./checked-file.ts";
import type { FileLookup } from "./language.ts";

function textOf(message: string | DiagnosticMessageChain): string {
  return typeof message === "string" ? message : message.messageText;
}

function placeInFile<T extends DiagnosticRelatedInformation>(
  file: CheckedFile,
  diagnostics: T[],
  isSyntactic: boolean,
): T[] {
  const read = ({ start = 0, length = 0, code, messageText }: T) => {
    const offset = start - file.source.length;
    return { start: offset, end: offset + length, code, message: textOf(messageText) };
  };
  return file.place(diagnostics, read, isSyntactic).map(([diagnostic, { start, end, message }]) => {
    const { messageText } = diagnostic;
    return {
      ...diagnostic,
      start,
      length: end - start,
      messageText: typeof messageText === "string" ? message : messageText,
    };
  });
}

export function placeDiagnostics<T extends Diagnostic>(
  diagnostics: readonly T[],
  fileOf: FileLookup,
  isSyntactic = false,
): T[] {
  const byFile = new Map<CheckedFile | undefined, T[]>();
  for (const diagnostic of diagnostics) {
    const file = diagnostic.file && diagnostic.start !== undefined ? fileOf(diagnostic.file.fileName) : undefined;
    const isLowered = file && diagnostic.start! >= file.source.length;
    const group = byFile.get(isLowered ? file : undefined) ?? [];
    byFile.set(isLowered ? file : undefined, group);
    const related = diagnostic.relatedInformation?.flatMap((information) => placeDiagnostics([information], fileOf));
    group.push(related ? { ...diagnostic, relatedInformation: related } : diagnostic);
  }
  return [...byFile].flatMap(([file, group]) => (file ? placeInFile(file, group, isSyntactic) : group));
}

export function ownDiagnostics(file: CheckedFile | undefined, sourceFile: SourceFile): Diagnostic[] {
  const ERROR = 1;
  return (file?.problems ?? []).map(({ start, end, message }) => ({
    file: sourceFile,
    start,
    length: end - start,
    messageText: message,
    category: ERROR,
    code: OUR_CODE,
  }));
}
