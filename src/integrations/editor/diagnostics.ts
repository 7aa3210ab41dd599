// Maps TypeScript's diagnostics to the source, and adds the errors of our own syntax.
import type { Diagnostic, DiagnosticCategory, DiagnosticRelatedInformation, SourceFile } from "typescript";
import { warningOf } from "../../hosts/versions.ts";
import { BLAMED_STEP_NOTE, causesGuessing } from "../../text/index.ts";
import { type CheckedFile, OUR_DIAGNOSTIC_CODE, type LocatedMessage } from "../typescript/checked-file.ts";
import { mapClassicDiagnostics, toCheckerDiagnostic } from "../typescript/classic-diagnostics.ts";
import { isInResultPath, resultOwnerAt } from "./blocks.ts";
import type { Editor, Service } from "./editor.ts";
import { toTextSpan } from "./spans.ts";

type DiagnosticPhase = "syntactic" | "semantic";

/** The server turns a diagnostic's offset into a line by the text of its `file`, so that text must be the source. */
function withSourceText(loweredFile: SourceFile, { source }: CheckedFile): SourceFile {
  return Object.assign(Object.create(loweredFile) as SourceFile, { text: source, lineMap: undefined });
}

/** `file` is `undefined` for a plain file, whose diagnostics need no mapping. */
function mapDiagnosticsInFile<T extends DiagnosticRelatedInformation>(
  file: CheckedFile | undefined,
  diagnostics: T[],
  phase: DiagnosticPhase,
): T[] {
  if (!file) return diagnostics;
  return mapClassicDiagnostics(file, diagnostics, phase === "syntactic").map((diagnostic) => ({
    ...diagnostic,
    file: diagnostic.file ? withSourceText(diagnostic.file, file) : undefined,
  }));
}

/**
 * Drops the mapped diagnostics that only follow from another error, so that one mistake gets one error:
 *
 * - any on the line of a malformed form, for which we report our own error;
 * - one at a handler's `try.result.x`, if a step of that block already has an error with the same code.
 */
function withoutFollowUpErrors<T extends Diagnostic>(file: CheckedFile, diagnostics: T[]): T[] {
  const lineAt = (offset: number): number => file.positionAt(offset).line;
  const malformedForms = file.problems.filter(({ error }) => causesGuessing(error));
  const malformedLines = new Set(malformedForms.map(({ start }) => lineAt(start)));
  const stepErrors = diagnostics.map(toCheckerDiagnostic).filter(({ message }) => message.endsWith(BLAMED_STEP_NOTE));

  function repeatsStepError(diagnostic: T): boolean {
    const { start, end, code } = toCheckerDiagnostic(diagnostic);
    const causes = stepErrors.filter((stepError) => stepError.code === code && stepError.end < start);
    if (causes.length === 0 || !isInResultPath(file, end)) return false;
    const steps = resultOwnerAt(file, start)?.steps ?? [];
    return steps.some(({ statement }) => causes.some((cause) => cause.start === statement.start));
  }
  return diagnostics.filter(
    (diagnostic) => !repeatsStepError(diagnostic) && !malformedLines.has(lineAt(diagnostic.start ?? 0)),
  );
}

/** Related information may point into one of our files even if the diagnostic itself is in a plain file. */
function relatedInformationInSource<T extends Diagnostic>({ files }: Editor, diagnostic: T): T {
  if (!diagnostic.relatedInformation) return diagnostic;
  const relatedInformation = diagnostic.relatedInformation.flatMap((related) => {
    const relatedFile = related.file ? files.get(related.file.fileName) : undefined;
    return mapDiagnosticsInFile(relatedFile, [related], "semantic");
  });
  return { ...diagnostic, relatedInformation };
}

function mapServiceDiagnostics<T extends Diagnostic>(
  editor: Editor,
  fileName: string,
  diagnostics: T[],
  phase: DiagnosticPhase = "semantic",
): T[] {
  const file = editor.files.get(fileName);
  const mapped = file ? withoutFollowUpErrors(file, mapDiagnosticsInFile(file, diagnostics, phase)) : diagnostics;
  return mapped.map((diagnostic) => relatedInformationInSource(editor, diagnostic));
}

/** The private method through which the server checks the visible part of a large file first. */
interface RegionDiagnosticsService {
  getRegionSemanticDiagnostics(fileName: string, ranges: unknown): { diagnostics: Diagnostic[] } | undefined;
}

export function diagnosticMethods(editor: Editor): Partial<Service> & RegionDiagnosticsService {
  const { ts, service, files } = editor;

  // Nobody reads a server's log. So the warning about an untested TypeScript shows in the first of our files to be
  // checked.
  let fileWithVersionWarning: string | undefined;

  function getOwnDiagnostics(fileName: string): Diagnostic[] {
    const file = files.get(fileName);
    const loweredFile = service.getProgram()?.getSourceFile(fileName);
    if (!file || !loweredFile) return [];
    const toDiagnostic = (problem: LocatedMessage, category: DiagnosticCategory): Diagnostic => ({
      ...toTextSpan(problem),
      file: withSourceText(loweredFile, file),
      messageText: problem.message,
      category,
      code: OUR_DIAGNOSTIC_CODE,
    });
    const errors = file.problems.map((problem) => toDiagnostic(problem, ts.DiagnosticCategory.Error));

    fileWithVersionWarning ??= fileName;
    const warning = fileName === fileWithVersionWarning ? warningOf("tsserver", ts.version) : undefined;
    if (!warning) return errors;
    return [toDiagnostic({ start: 0, end: 0, message: warning }, ts.DiagnosticCategory.Warning), ...errors];
  }

  return {
    getSyntacticDiagnostics: (fileName) =>
      mapServiceDiagnostics(editor, fileName, service.getSyntacticDiagnostics(fileName), "syntactic"),
    getSuggestionDiagnostics: (fileName) =>
      mapServiceDiagnostics(editor, fileName, service.getSuggestionDiagnostics(fileName)),
    getSemanticDiagnostics: (fileName) => [
      ...getOwnDiagnostics(fileName),
      ...mapServiceDiagnostics(editor, fileName, service.getSemanticDiagnostics(fileName)),
    ],
    getRegionSemanticDiagnostics(fileName, ranges) {
      // A diagnostic in a condition depends on all its checks. So our files wait until the server asks about the whole
      // file.
      if (files.get(fileName)) return undefined;
      const result = (service as Service & RegionDiagnosticsService).getRegionSemanticDiagnostics(fileName, ranges);
      if (!result) return undefined;
      return { ...result, diagnostics: mapServiceDiagnostics(editor, fileName, result.diagnostics) };
    },
  };
}
