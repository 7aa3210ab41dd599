// Maps the diagnostics of TypeScript 5 and 6 to the source, for both `check` and the editor.
import type { DiagnosticMessageChain, DiagnosticRelatedInformation } from "typescript";
import type { CheckedFile, CheckerDiagnostic } from "./checked-file.ts";

/** Keeps only the first message of a message chain, so that it can be reworded. `flattenDiagnostic` keeps all. */
export function toCheckerDiagnostic(diagnostic: DiagnosticRelatedInformation): CheckerDiagnostic {
  const { start = 0, length = 0, code, messageText } = diagnostic;
  const message = typeof messageText === "string" ? messageText : messageText.messageText;
  return { start, end: start + length, code, message };
}

/** Returns the diagnostics that concern the user's code, with the offsets and the names of the source. */
export function mapClassicDiagnostics<T extends DiagnosticRelatedInformation>(
  file: CheckedFile,
  diagnostics: T[],
  isSyntactic: boolean,
): T[] {
  const rewordChain = (chain: DiagnosticMessageChain, text: string): DiagnosticMessageChain => ({
    ...chain,
    messageText: text,
    next: chain.next?.map((detail) => rewordChain(detail, file.lowered.names.inSourceTerms(detail.messageText))),
  });
  return file
    .mapDiagnostics(diagnostics, toCheckerDiagnostic, isSyntactic)
    .map(([diagnostic, { start, end, message }]) => ({
      ...diagnostic,
      start,
      length: end - start,
      messageText: typeof diagnostic.messageText === "string" ? message : rewordChain(diagnostic.messageText, message),
    }));
}
