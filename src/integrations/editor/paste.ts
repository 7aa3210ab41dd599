// Pasting with imports. TypeScript works out which imports a paste needs, and we map those edits. The pasted text
// itself goes into the source as it is.
import type {
  FileTextChanges,
  FormatCodeSettings,
  PasteEdits,
  PasteEditsArgs,
  TextChange,
  TextRange,
} from "typescript";
import { applyEdits, type TextEdit } from "../../text/index.ts";
import { type CheckedFile, checkedFile } from "../typescript/checked-file.ts";
import type { Editor, Service } from "./editor.ts";
import { mapFileEdits } from "./edits.ts";
import { toTextSpan } from "./spans.ts";

/** Returns the smallest lowered range that covers a range of the source. `file` is `undefined` for a plain file. */
function toLoweredRange(file: CheckedFile | undefined, range: TextRange): TextRange {
  if (!file) return range;
  const { start, end } = file.lowered.toLowered.enclosingSpan({ start: range.pos, end: range.end });
  return { pos: start, end };
}

/** Sorts the locations by offset. If each location has its own text, the texts move with them. */
function sortPasteLocations(args: PasteEditsArgs): PasteEditsArgs {
  const { pastedText, pasteLocations } = args;
  const order = [...pasteLocations.keys()].sort((a, b) => pasteLocations[a]!.pos - pasteLocations[b]!.pos);
  return {
    ...args,
    pasteLocations: order.map((index) => pasteLocations[index]!),
    pastedText: pastedText.length === order.length ? order.map((index) => pastedText[index]!) : pastedText,
  };
}

/** With as many texts as cursors, each cursor gets one text. Otherwise each gets all texts, on lines of their own. */
function pasteEditsOf({ pastedText, pasteLocations }: PasteEditsArgs, newLine: string): TextEdit[] {
  const hasTextPerCursor = pastedText.length === pasteLocations.length;
  return pasteLocations.map(({ pos, end }, index) => ({
    start: pos,
    end,
    text: hasTextPerCursor ? pastedText[index]! : pastedText.join(newLine),
  }));
}

/**
 * Returns the text of each paste with blanks in place of our keywords, or TypeScript would look for an `on` or a
 * `repeat` to import. `fileAfterPaste` is the target file with `pastes` applied.
 */
function blankKeywordsInPastes(fileAfterPaste: CheckedFile, pastes: TextEdit[]): string[] {
  const { lowered, source } = fileAfterPaste;
  const blankings = lowered.markers().map(({ start, end }) => {
    // `try.result` must stay an expression, and `this` is one that needs no import.
    const filler = lowered.toLowered.resultAt(start) ? "this" : "";
    return { start, end, text: filler.padEnd(end - start) };
  });
  blankings.sort((a, b) => a.start - b.start);
  const blankedSource = applyEdits(source, blankings);

  const texts: string[] = [];
  let shift = 0;
  for (const { start, end, text } of pastes) {
    texts.push(blankedSource.slice(start + shift, start + shift + text.length));
    shift += text.length - (end - start);
  }
  return texts;
}

/**
 * Returns `pastedText` with our keywords blanked. The texts stay as they are if the file will be plain, or if each
 * paste joins several of them.
 */
function pastedTextsForTypeScript(
  pastedText: string[],
  pastes: TextEdit[],
  fileAfterPaste: CheckedFile | undefined,
): string[] {
  const isEachPasteOneText = pastedText.length === pastes.length || pastedText.length === 1;
  if (!fileAfterPaste || !isEachPasteOneText) return pastedText;
  return blankKeywordsInPastes(fileAfterPaste, pastes).slice(0, pastedText.length);
}

/** Removes the changes that paste at `locations`, which leaves those for the imports. */
function withoutPastes(changes: readonly TextChange[], locations: TextRange[]): TextChange[] {
  // An import may be inserted at the same offset as a paste. Of the two changes, the paste is the later.
  const pasteIndexes = locations.map(({ pos, end }) =>
    changes.findLastIndex(({ span }) => span.start === pos && span.length === end - pos),
  );
  return changes.filter((_, index) => !pasteIndexes.includes(index));
}

function withPastes(changes: readonly TextChange[], pastes: TextEdit[]): TextChange[] {
  const pasteChanges = pastes.map((paste) => ({ span: toTextSpan(paste), newText: paste.text }));
  return [...changes, ...pasteChanges].sort((a, b) => a.span.start - b.span.start);
}

/** Returns `edits` with the changes of one file replaced by what `update` makes of them. */
function updateChangesOfFile(
  edits: readonly FileTextChanges[],
  fileName: string,
  update: (changes: readonly TextChange[]) => TextChange[],
): FileTextChanges[] {
  return edits.map((edit) => (edit.fileName === fileName ? { ...edit, textChanges: update(edit.textChanges) } : edit));
}

function getMappedPasteEdits(editor: Editor, unsortedArgs: PasteEditsArgs, format: FormatCodeSettings): PasteEdits {
  const { service, files } = editor;
  // An editor may list its cursors in the order in which they were set.
  const args = sortPasteLocations(unsortedArgs);
  const { targetFile: targetName, copiedFrom } = args;
  const target = files.get(targetName);
  const origin = copiedFrom ? files.getIfLoaded(copiedFrom.file) : undefined;
  const pastes = pasteEditsOf(args, format.newLineCharacter ?? "\n");
  const fileAfterPaste = checkedFile(applyEdits(files.sourceOf(targetName), pastes), targetName);
  if (target && !files.canTryPaste) return { edits: [], fixId: {} };

  const loweredLocations = args.pasteLocations.map((range) => toLoweredRange(target, range));
  // TypeScript needs sorted locations, and lowering changes their order: a condition comes after its first step.
  const loweredArgs = sortPasteLocations({
    ...args,
    pasteLocations: loweredLocations,
    pastedText: pastedTextsForTypeScript(args.pastedText, pastes, fileAfterPaste),
    copiedFrom: copiedFrom
      ? { ...copiedFrom, range: copiedFrom.range.map((range) => toLoweredRange(origin, range)) }
      : copiedFrom,
  });
  const result = service.getPasteEdits(loweredArgs, format);
  const areAllFilesPlain = !target && !origin && !fileAfterPaste;
  if (!result || areAllFilesPlain) return result;

  const loweredImports = updateChangesOfFile(result.edits, targetName, (changes) =>
    withoutPastes(changes, loweredLocations),
  );
  const imports = mapFileEdits(editor, undefined, loweredImports, "fix") ?? [];
  return { ...result, edits: updateChangesOfFile(imports, targetName, (changes) => withPastes(changes, pastes)) };
}

export function pasteMethods(editor: Editor): Partial<Service> {
  const { service, files } = editor;
  return {
    preparePasteEditsForFile(fileName, ranges) {
      const loweredRanges = ranges.map((range) => toLoweredRange(files.get(fileName), range));
      return service.preparePasteEditsForFile(fileName, loweredRanges);
    },
    getPasteEdits: (args, format) => getMappedPasteEdits(editor, args, format),
  };
}
