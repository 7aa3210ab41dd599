import type { Span } from "../../text/index.ts";
import type { CheckedFile } from "../typescript/checked-file.ts";
import { reported } from "../typescript/classic-diagnostics.ts";
import type { Editor, Service } from "./editor.ts";
import { editsInSource } from "./edits.ts";

/** A fix starts from the diagnostic's own place, which may be in any copy of a condition. */
function loweredErrorAt(
  { service }: Editor,
  file: CheckedFile,
  span: Span,
  codes: readonly number[],
): Span | undefined {
  const [start, end] = [
    file.lowered.toLowered.offset(span.start, "start") ?? file.lowered.toLowered.cursor(span.start),
    file.lowered.toLowered.cursor(span.end),
  ];
  if (file.lowered.extents.some((extent) => extent.start <= span.start && span.start < extent.end)) {
    const [error] =
      file
        .place(service.getSemanticDiagnostics(file.name), reported, false)
        .find(([{ code }, place]) => codes.includes(code) && place.start === span.start) ?? [];
    if (error) return { start: error.start!, end: error.start! + error.length! };
  }
  return start === undefined ? undefined : { start, end: Math.max(start, end ?? start) };
}

export function fixMethods(editor: Editor): Partial<Service> {
  const { service, files } = editor;
  return {
    getCodeFixesAtPosition(name, start, end, codes, ...rest) {
      const file = files.get(name);
      const span = file ? loweredErrorAt(editor, file, { start, end }, codes) : { start, end };
      if (!span) return [];
      return service.getCodeFixesAtPosition(name, span.start, span.end, codes, ...rest).flatMap((fix) => {
        const changes = editsInSource(editor, name, fix.changes, "fix");
        return changes && !file?.lowered.names.occurIn(fix.description) ? { ...fix, changes } : [];
      });
    },
    getCombinedCodeFix(scope, ...rest) {
      const fix = service.getCombinedCodeFix(scope, ...rest);
      // A block cannot lose its last mark, which must not stop the other fixes.
      const changes =
        editsInSource(editor, scope.fileName, fix.changes, "fixAll") ??
        editsInSource(editor, scope.fileName, fix.changes, "fixAllButMarks");
      return { ...fix, changes: changes ?? [] };
    },
    organizeImports: (scope, ...rest) =>
      editsInSource(editor, scope.fileName, service.organizeImports(scope, ...rest), "fix") ?? [],
    getEditsForFileRename: (...args) =>
      editsInSource(editor, undefined, service.getEditsForFileRename(...args), "fixAll") ?? [],
  };
}
