import type { FileTextChanges, RefactorActionInfo, RefactorEditInfo, TextRange } from "typescript";
import { Lines, type Span } from "../../text/index.ts";
import type { CheckedFile } from "../typescript/checked-file.ts";
import type { Editor, Service } from "./editor.ts";
import { editsInSource } from "./edits.ts";
import { parse, statementAt, wholeFormsOf } from "./whole-forms.ts";

type Selection = number | TextRange;

const CUTS_A_FORM = "This would take apart a break if, try, repeat or continue>.";

/** A marked statement may be lowered to several. The first has its value, which is what TypeScript extracts. */
function loweredStep(editor: Editor, file: CheckedFile, span: Span): TextRange | undefined {
  const { source, lowered } = file;
  const mark = file.lowered.extents.find(
    ({ kind, keyword, end }) =>
      kind === "mark" &&
      keyword <= span.start &&
      /^(try\s*)?$/.test(source.slice(keyword, span.start)) &&
      span.end === end,
  );
  const blank = mark && file.lowered.toLowered.offset(mark.keyword + "try".length, "start");
  if (blank === undefined) return undefined;
  const pos = blank + lowered.code.slice(blank).search(/\S/);
  const statement = statementAt(parse(editor, file.name, lowered.code), pos, editor.ts.isVariableStatement);
  return statement && { pos, end: statement.end };
}

function loweredSelection(editor: Editor, file: CheckedFile | undefined, selection: Selection): Selection {
  if (!file) return selection;
  if (typeof selection === "number") return file.lowered.toLowered.cursorNear(selection);
  const { pos, end } = selection;
  if (pos === end || !file.lowered.extents.some((extent) => extent.start < end && pos < extent.end)) {
    return { pos: file.lowered.toLowered.cursorNear(pos), end: file.lowered.toLowered.cursorNear(end) };
  }
  // The line break after a step would take its check along.
  const text = file.source.slice(pos, end);
  const span = { start: end - text.trimStart().length, end: pos + text.trimEnd().length };
  const step = loweredStep(editor, file, span);
  if (step) return step;
  const [hull, forms] = [file.lowered.toLowered.hull(span), wholeFormsOf(editor, file)];
  const first = forms.find(({ source }) => source.start === span.start && source.end <= span.end);
  const last = forms.find(({ source }) => source.end === span.end && source.start >= span.start);
  return { pos: first?.lowered.start ?? hull.start, end: last?.lowered.end ?? hull.end };
}

/** Where each change's new text starts, once all are made. */
function newTexts(edits: readonly FileTextChanges[], name: string): { start: number; text: string }[] {
  let growth = 0;
  return edits
    .flatMap(({ fileName, textChanges }) => (fileName === name ? textChanges : []))
    .map(({ span, newText }) => {
      const start = span.start + growth;
      growth += newText.length - span.length;
      return { start, text: newText };
    });
}

/** Finds the name to rename: if it is the third `name` in the lowered edits, it is the third in ours too. */
function renameLocationIn(edits: FileTextChanges[], lowered: RefactorEditInfo): number | undefined {
  const wordsOf = (all: readonly FileTextChanges[]): { start: number; word: string }[] =>
    newTexts(all, lowered.renameFilename!).flatMap(({ start, text }) =>
      [...text.matchAll(/#?[\p{ID_Continue}$]+/gu)].map(({ 0: word, index }) => ({ start: start + index, word })),
    );
  const words = wordsOf(lowered.edits);
  const target = words.findLast(({ start }) => start <= lowered.renameLocation!);
  const isSame = ({ word }: { word: string }): boolean => word === target?.word;
  const same = target && wordsOf(edits).filter(isSame)[words.filter(isSame).indexOf(target)];
  return same && same.start + lowered.renameLocation! - target.start;
}

/** Whether a top-level statement with a form is at stake. Trying each action costs time, and is needless elsewhere. */
function isNearForm({ service }: Editor, file: CheckedFile, selection: Selection): boolean {
  const { pos, end } = typeof selection === "number" ? { pos: selection, end: selection } : selection;
  const statements = service.getProgram()?.getSourceFile(file.name)?.statements ?? [];
  const touched = statements.filter((statement) => statement.pos <= end && pos <= statement.end);
  const [from, to] = [touched[0]?.pos ?? pos, touched.at(-1)?.end ?? end];
  return !file.lowered.isUnchanged({ start: from, end: to });
}

/** An action may name the lines that it affects, which here count from 0. */
function actionInSource({ lowered, lines }: CheckedFile, action: RefactorActionInfo): RefactorActionInfo {
  if (!action.range) return action;
  const loweredLines = new Lines(lowered.code);
  const [start, end] = [action.range.start, action.range.end].map(({ line, offset }) =>
    loweredLines.offsetAt(line + 1, offset),
  );
  const span = lowered.toSource.span({ start: start!, end: end! }, true);
  const locate = (index: number): { line: number; offset: number } => {
    const { line, column } = lines.positionAt(index);
    return { line: line - 1, offset: column };
  };
  return { ...action, range: span && { start: locate(span.start), end: locate(span.end) } };
}

/** A constant would freeze a test that `repeat` or `continue>` evaluates again. */
function freezesTest(file: CheckedFile | undefined, selection: Selection, action: string): boolean {
  if (!file || !action.startsWith("constant_scope")) return false;
  const start = typeof selection === "number" ? selection : selection.pos;
  return file.lowered.toLowered.isRepeatedAt(start);
}

export function refactoringMethods(editor: Editor): Partial<Service> {
  const { ts, service, files } = editor;
  const inLowered = (name: string, selection: Selection): Selection =>
    loweredSelection(editor, files.get(name), selection);

  return {
    getApplicableRefactors(name, selection, preferences, ...rest) {
      const [file, range] = [files.get(name), inLowered(name, selection)];
      const refactorings = service.getApplicableRefactors(name, range, preferences, ...rest);
      if (!file) return refactorings;

      const isNear = isNearForm(editor, file, range);
      const anyTarget = { targetFile: name.replace(/\.\w+$/, ".moved$&") };
      function canApply(refactoring: string, action: string): boolean {
        if (freezesTest(file, selection, action)) return false;
        // Only this one moves code that is not at the cursor.
        if (!isNear && refactoring !== "Inline variable") return true;
        try {
          const format = ts.getDefaultFormatCodeSettings();
          const found = service.getEditsForRefactor(name, format, range, refactoring, action, preferences, anyTarget);
          return !!found?.edits.length && !!editsInSource(editor, name, found.edits, "refactoring");
        } catch (error) {
          if (error instanceof ts.OperationCanceledException) throw error;
          return false;
        }
      }
      return refactorings.flatMap((refactoring) => {
        const actions = refactoring.actions.filter((action) =>
          action.notApplicableReason
            ? !file.lowered.names.occurIn(action.description)
            : canApply(refactoring.name, action.name),
        );
        return actions.length > 0
          ? { ...refactoring, actions: actions.map((action) => actionInSource(file, action)) }
          : [];
      });
    },

    getEditsForRefactor(name, format, selection, ...rest) {
      const found = service.getEditsForRefactor(name, format, inLowered(name, selection), ...rest);
      const edits =
        found &&
        !freezesTest(files.get(name), selection, rest[1]) &&
        editsInSource(editor, name, found.edits, "refactoring");
      if (!edits) return found && { edits: [], notApplicableReason: CUTS_A_FORM };
      const isRenameMoved = found.renameFilename !== undefined && files.getIfLoaded(found.renameFilename);
      return { ...found, edits, renameLocation: isRenameMoved ? renameLocationIn(edits, found) : found.renameLocation };
    },

    getMoveToRefactoringFileSuggestions: (name, selection, ...rest) =>
      service.getMoveToRefactoringFileSuggestions(name, inLowered(name, selection), ...rest),
  };
}
