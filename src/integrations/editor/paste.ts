// TypeScript works out which imports a paste needs. The pasted text itself goes into the source as it is.
import type { FileTextChanges, PasteEditsArgs, TextChange, TextRange } from "typescript";
import { applied, type TextEdit } from "../../text/index.ts";
import { type CheckedFile, checkedFile } from "../typescript/checked-file.ts";
import type { Editor, Service } from "./editor.ts";
import { editsInSource } from "./edits.ts";
import { keyOf, toTextSpan } from "./spans.ts";

function loweredRange(file: CheckedFile | undefined, range: TextRange): TextRange {
  if (!file) return range;
  const { start, end } = file.lowered.toLowered.hull({ start: range.pos, end: range.end });
  return { pos: start, end };
}

/** By place in the text. An editor may list its cursors as they were set. */
function inOrder(args: PasteEditsArgs): PasteEditsArgs {
  const { pastedText, pasteLocations } = args;
  const order = [...pasteLocations.keys()].sort((a, b) => pasteLocations[a]!.pos - pasteLocations[b]!.pos);
  return {
    ...args,
    pasteLocations: order.map((index) => pasteLocations[index]!),
    pastedText: pastedText.length === order.length ? order.map((index) => pastedText[index]!) : pastedText,
  };
}

function pastesOf({ pastedText, pasteLocations }: PasteEditsArgs, newLine: string): TextEdit[] {
  const isOneEach = pastedText.length === pasteLocations.length;
  return pasteLocations.map(({ pos, end }, index) => ({
    start: pos,
    end,
    text: isOneEach ? pastedText[index]! : pastedText.join(newLine),
  }));
}

/** The pasted texts with our keywords blanked, or TypeScript would look for an `on` or `repeat` to import. */
function withoutKeywords(pasted: CheckedFile, pastes: TextEdit[]): string[] {
  const blanks = pasted.lowered.markers().map(({ start, end }) => {
    const filler = pasted.lowered.toLowered.resultAt(start) ? "this" : "";
    return { start, end, text: filler.padEnd(end - start) };
  });
  blanks.sort((a, b) => a.start - b.start);
  const blanked = applied(pasted.source, blanks);
  let growth = 0;
  return pastes.map(({ start, end, text }) => {
    const from = start + growth;
    growth += text.length - (end - start);
    return blanked.slice(from, from + text.length);
  });
}

export function pasteMethods(editor: Editor): Partial<Service> {
  const { service, files } = editor;
  return {
    preparePasteEditsForFile: (name, ranges) =>
      service.preparePasteEditsForFile(
        name,
        ranges.map((range) => loweredRange(files.get(name), range)),
      ),

    getPasteEdits(given, format) {
      const args = inOrder(given);
      const { targetFile, copiedFrom } = args;
      const [target, origin] = [files.get(targetFile), copiedFrom && files.getIfLoaded(copiedFrom.file)];
      const pastes = pastesOf(args, format.newLineCharacter ?? "\n");
      const pasted = checkedFile(applied(files.sourceOf(targetFile), pastes), targetFile);
      if (target && !files.canTryOut) return { edits: [], fixId: {} };
      const pasteLocations = args.pasteLocations.map((range) => loweredRange(target, range));
      const isOneEach = args.pastedText.length === pastes.length;
      const blanked = pasted && (isOneEach || args.pastedText.length === 1) && withoutKeywords(pasted, pastes);
      const texts = blanked ? blanked.slice(0, args.pastedText.length) : args.pastedText;
      // TypeScript needs them in order, and a condition is lowered after its first step.
      const found = service.getPasteEdits(
        {
          ...inOrder({ ...args, pasteLocations, pastedText: texts }),
          copiedFrom: copiedFrom && {
            ...copiedFrom,
            range: copiedFrom.range.map((range) => loweredRange(origin, range)),
          },
        },
        format,
      );
      if (!found || (!target && !origin && !pasted)) return found;

      // An import may be inserted at the same place as a paste. Of the two changes, the paste is the later.
      function withoutPastes(changes: readonly TextChange[]): TextChange[] {
        const keys = changes.map(({ span }) => keyOf(span));
        const indexes = pasteLocations.map(({ pos, end }) => keys.lastIndexOf(keyOf(toTextSpan({ start: pos, end }))));
        return changes.filter((_, index) => !indexes.includes(index));
      }
      function withPastes(changes: readonly TextChange[]): TextChange[] {
        const own = pastes.map((paste) => ({ span: toTextSpan(paste), newText: paste.text }));
        return [...changes, ...own].sort((a, b) => a.span.start - b.span.start);
      }
      const inTarget = (edits: readonly FileTextChanges[], change: typeof withPastes): FileTextChanges[] =>
        edits.map((edit) => (edit.fileName === targetFile ? { ...edit, textChanges: change(edit.textChanges) } : edit));
      const imports = editsInSource(editor, undefined, inTarget(found.edits, withoutPastes), "fix");
      return { ...found, edits: inTarget(imports ?? [], withPastes) };
    },
  };
}
