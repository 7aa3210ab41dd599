// The diagnostics of TypeScript 5.9 and 6, which `check` and the editor both lead back to the source.
import type { DiagnosticMessageChain, DiagnosticRelatedInformation } from "typescript";
import type { CheckedFile, Reported } from "./checked-file.ts";

export function reported({ start = 0, length = 0, code, messageText }: DiagnosticRelatedInformation): Reported {
  const message = typeof messageText === "string" ? messageText : messageText.messageText;
  return { start, end: start + length, code, message };
}

/** Those worth showing, with their offsets and their words as in the source. */
export function placedIn<T extends DiagnosticRelatedInformation>(
  file: CheckedFile,
  diagnostics: T[],
  isSyntactic: boolean,
): T[] {
  const reworded = (chain: DiagnosticMessageChain, text: string): DiagnosticMessageChain => ({
    ...chain,
    messageText: text,
    next: chain.next?.map((detail) => reworded(detail, file.lowered.names.inSourceTerms(detail.messageText))),
  });
  return file.place(diagnostics, reported, isSyntactic).map(([diagnostic, { start, end, message }]) => ({
    ...diagnostic,
    start,
    length: end - start,
    messageText: typeof diagnostic.messageText === "string" ? message : reworded(diagnostic.messageText, message),
  }));
}
