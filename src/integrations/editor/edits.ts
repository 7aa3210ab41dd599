// Leads the edits of a fix or refactoring back to the source: all of them, or none.
import type { FileTextChanges, TextChange } from "typescript";
import type { CheckedFile } from "../typescript/checked-file.ts";
import { changeInSource, type Change } from "./change.ts";
import type { Editor } from "./editor.ts";
import { ownersIn, withResultAsParameter } from "./handler-results.ts";
import { distinct, toSpan, toTextSpan } from "./spans.ts";
import { restoreForms, type WholeForm } from "./whole-forms.ts";

/**
 * A refactoring may not delete a mark, and a fix may. `fixAll` also skips changes that have no place in the source, and
 * `fixAllButMarks` those that would delete a mark.
 */
export type Intent = "refactoring" | "fix" | "fixAll" | "fixAllButMarks";

function changesIn(
  editor: Editor,
  file: CheckedFile,
  { textChanges }: FileTextChanges,
  intent: Intent,
): Change[] | undefined {
  const placed = textChanges.flatMap((change, index) => {
    const own = changeInSource(editor, file, change);
    const isRepeat = ({ span, newText }: TextChange): boolean =>
      span.start === change.span.start && newText === change.newText;
    if (own?.deletesMark && intent === "fixAllButMarks") return [];
    return own ? { ...own, repeats: textChanges.slice(0, index).filter(isRepeat).length } : [];
  });
  if (placed.length < textChanges.length && !intent.startsWith("fixAll")) return undefined;
  if (intent === "refactoring" && placed.some(({ deletesMark }) => deletesMark)) return undefined;
  // Each copy of a condition gets the same change. But two `)` at one place of one copy are both meant.
  const changes = distinct(placed, ({ start, end, repeats, text }) => `${start} ${end} ${repeats} ${text}`);
  changes.sort((a, b) => a.start - b.start || a.end - b.end);
  return changes.every(({ start }, index) => start >= (changes[index - 1]?.end ?? 0)) ? changes : undefined;
}

/** Gives nothing if the edits cannot be made in the source. `origin` is the file in which they were asked for. */
export function editsInSource(
  editor: Editor,
  origin: string | undefined,
  edits: readonly FileTextChanges[],
  intent: Intent,
): FileTextChanges[] | undefined {
  const files = edits.map(({ fileName, isNewFile }) => (isNewFile ? undefined : editor.files.getIfLoaded(fileName)));
  const involved = [...files, origin ? editor.files.get(origin) : undefined].filter((file) => !!file);
  if (involved.length === 0) return [...edits];

  const changesByFile: Change[][] = [];
  for (const [index, edit] of edits.entries()) {
    const file = files[index];
    const changes = file
      ? changesIn(editor, file, edit, intent)
      : edit.textChanges.map(({ span, newText }) => ({ ...toSpan(span), text: newText, forms: [] }));
    if (!changes) return undefined;
    changesByFile.push(changes);
  }

  const all = changesByFile.flat();
  const taken = all.flatMap(({ forms }) => forms);
  const mustReturn = all.flatMap(({ forms, text }) => (intent === "refactoring" || text.trim() ? forms : []));
  const restored = new Set<WholeForm>();
  for (const [index, changes] of changesByFile.entries()) {
    const replaced = changes.filter(({ replacesResult }) => replacesResult);
    const file = replaced.length > 0 && files[index];
    for (const change of changes) {
      change.text = restoreForms(editor, change.text, taken, restored);
      if (!file) continue;
      const text = withResultAsParameter(editor, file, change.text);
      change.resultOwners = ownersIn(file, text, replaced);
      change.text = file.lowered.names.inSourceTerms(text);
    }
  }

  const isSound =
    mustReturn.every((form) => restored.has(form)) &&
    !all.some(({ text }) => involved.some((file) => file.lowered.names.occurIn(text))) &&
    files.every((file, index) => !file || file.lowered.keepsForms(changesByFile[index]!, "mayAddOrRemove"));
  if (!isSound) return undefined;
  return edits.map((edit, index) => ({
    ...edit,
    textChanges: changesByFile[index]!.map((change) => ({ span: toTextSpan(change), newText: change.text })),
  }));
}
