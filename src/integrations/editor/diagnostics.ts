import type { Diagnostic, DiagnosticRelatedInformation, SourceFile } from "typescript";
import { CheckedFile, OUR_CODE } from "../typescript/checked-file.ts";
import { placedIn } from "../typescript/classic-diagnostics.ts";
import type { Editor, Service } from "./editor.ts";
import { toTextSpan } from "./spans.ts";

/** The server turns a diagnostic's offset into a line by the text of its `file`. */
function withSource(parsed: SourceFile, { source }: CheckedFile): SourceFile {
  return Object.assign(Object.create(parsed) as SourceFile, { text: source, lineMap: undefined });
}

function inFile<T extends DiagnosticRelatedInformation>(
  file: CheckedFile | undefined,
  diagnostics: T[],
  isSyntactic = false,
): T[] {
  if (!file) return diagnostics;
  return placedIn(file, diagnostics, isSyntactic).map((diagnostic) => ({
    ...diagnostic,
    file: diagnostic.file && withSource(diagnostic.file, file),
  }));
}

function diagnosticsInSource<T extends Diagnostic>(
  { files }: Editor,
  name: string,
  diagnostics: T[],
  isSyntactic = false,
): T[] {
  return inFile(files.get(name), diagnostics, isSyntactic).map((diagnostic) => {
    const relatedInformation = diagnostic.relatedInformation?.flatMap((related) =>
      inFile(related.file && files.get(related.file.fileName), [related]),
    );
    return relatedInformation ? { ...diagnostic, relatedInformation } : diagnostic;
  });
}

interface Regions {
  getRegionSemanticDiagnostics(name: string, ranges: unknown): { diagnostics: Diagnostic[] } | undefined;
}

export function diagnosticMethods(editor: Editor): Partial<Service> & Regions {
  const { ts, service, files } = editor;

  function ownDiagnostics(name: string): Diagnostic[] {
    const [file, parsed] = [files.get(name), service.getProgram()?.getSourceFile(name)];
    if (!file || !parsed) return [];
    return file.problems.map((problem) => ({
      ...toTextSpan(problem),
      file: withSource(parsed, file),
      messageText: problem.message,
      category: ts.DiagnosticCategory.Error,
      code: OUR_CODE,
    }));
  }

  return {
    getSyntacticDiagnostics: (name) => diagnosticsInSource(editor, name, service.getSyntacticDiagnostics(name), true),
    getSuggestionDiagnostics: (name) => diagnosticsInSource(editor, name, service.getSuggestionDiagnostics(name)),
    getSemanticDiagnostics: (name) => [
      ...ownDiagnostics(name),
      ...diagnosticsInSource(editor, name, service.getSemanticDiagnostics(name)),
    ],
    // A finding in a condition depends on all its checks, so our files wait for the whole check that follows.
    getRegionSemanticDiagnostics(name, ranges) {
      const found = files.get(name)
        ? undefined
        : (service as Service & Regions).getRegionSemanticDiagnostics(name, ranges);
      return found && { ...found, diagnostics: diagnosticsInSource(editor, name, found.diagnostics) };
    },
  };
}
