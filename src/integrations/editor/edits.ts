// Maps the edits of a fix or a refactoring from the lowered text to the source, and rejects them all if the result
// would be wrong.
import type { FileTextChanges, TextChange } from "typescript";
import type { CheckedFile } from "../typescript/checked-file.ts";
import { mapTextChange, type MappedChange } from "./change.ts";
import type { Editor } from "./editor.ts";
import { findResultOwners, withResultAsParameter } from "./handler-results.ts";
import { toSpan, toTextSpan, uniqueByKey } from "./spans.ts";
import { restoreForms, type WholeForm } from "./whole-forms.ts";

/**
 * What the edits are for, which decides what `mapFileEdits` does with a troublesome change:
 *
 * | Intent           | A change that cannot be mapped | A change that deletes a mark |
 * | ---------------- | ------------------------------ | ---------------------------- |
 * | `refactoring`    | rejects all edits              | rejects all edits            |
 * | `fix`            | rejects all edits              | is made                      |
 * | `fixAll`         | is skipped                     | is made                      |
 * | `fixAllButMarks` | is skipped                     | is skipped                   |
 */
export type EditIntent = "refactoring" | "fix" | "fixAll" | "fixAllButMarks";

/** Counts the changes before `changes[index]` that put the same text at the same offset. */
function countEarlierEqualChanges(changes: readonly TextChange[], index: number): number {
  const { span, newText } = changes[index]!;
  return changes.slice(0, index).filter((other) => other.span.start === span.start && other.newText === newText).length;
}

/** Returns the changes in source order, or `undefined` if `intent` rejects one of them, or if they overlap. */
function mapChangesInFile(
  editor: Editor,
  file: CheckedFile,
  { textChanges }: FileTextChanges,
  intent: EditIntent,
): MappedChange[] | undefined {
  const mapped: (MappedChange & { occurrence: number })[] = [];
  for (const [index, textChange] of textChanges.entries()) {
    const change = mapTextChange(editor, file, textChange);
    if (!change || (change.deletesMark && intent === "fixAllButMarks")) continue;
    mapped.push({ ...change, occurrence: countEarlierEqualChanges(textChanges, index) });
  }
  const maySkipChanges = intent === "fixAll" || intent === "fixAllButMarks";
  if (mapped.length < textChanges.length && !maySkipChanges) return undefined;
  if (intent === "refactoring" && mapped.some(({ deletesMark }) => deletesMark)) return undefined;

  // Each copy of a condition gets the same change, which the source needs once. But if one copy gets two `)` at one
  // offset, both are meant, and `occurrence` tells them apart.
  const changes = uniqueByKey(mapped, ({ start, end, occurrence, text }) => `${start} ${end} ${occurrence} ${text}`);
  changes.sort((a, b) => a.start - b.start || a.end - b.end);
  const areDisjoint = changes.every(({ start }, index) => start >= (changes[index - 1]?.end ?? 0));
  return areDisjoint ? changes : undefined;
}

/** Rewrites the text of each change, so that it says `try.result` where TypeScript has moved the generated variable. */
function restoreResults(editor: Editor, file: CheckedFile, changes: MappedChange[]): void {
  const replacedSpans = changes.filter(({ replacesResult }) => replacesResult);
  if (replacedSpans.length === 0) return;
  for (const change of changes) {
    const text = withResultAsParameter(editor, file, change.text);
    change.resultOwners = findResultOwners(file, text, replacedSpans);
    change.text = file.lowered.names.inSourceTerms(text);
  }
}

/**
 * Rewrites the text of each change, so that it has the source of each moved form in place of the lowered code. Returns
 * whether all forms that must survive have turned up. A fix may delete a form, but nothing else may lose one.
 */
function restoreMovedForms(editor: Editor, changes: MappedChange[], intent: EditIntent): boolean {
  const replacedForms = changes.flatMap(({ forms }) => forms);
  const mustSurvive = changes
    .filter(({ text }) => intent === "refactoring" || text.trim() !== "")
    .flatMap(({ forms }) => forms);
  const restored = new Set<WholeForm>();
  for (const change of changes) change.text = restoreForms(editor, change.text, replacedForms, restored);
  return mustSurvive.every((form) => restored.has(form));
}

/**
 * Returns TypeScript's edits as edits of the source. Returns `undefined` if `intent` rejects them, or if they would
 * lose or break a form, or write one of our generated names. `requestFileName` is the file in which the user asked for
 * the edits. Its generated names count even if that file is not edited.
 */
export function mapFileEdits(
  editor: Editor,
  requestFileName: string | undefined,
  edits: readonly FileTextChanges[],
  intent: EditIntent,
): FileTextChanges[] | undefined {
  // `files` and `changesByFile` have an entry for each of `edits`. A new or plain file is `undefined`.
  const files = edits.map(({ fileName, isNewFile }) => (isNewFile ? undefined : editor.files.getIfLoaded(fileName)));
  const requestFile = requestFileName ? editor.files.get(requestFileName) : undefined;
  const ourFiles = [...files, requestFile].filter((file) => file !== undefined);
  if (ourFiles.length === 0) return [...edits];

  const changesByFile: MappedChange[][] = [];
  for (const [index, edit] of edits.entries()) {
    const file = files[index];
    const changes = file
      ? mapChangesInFile(editor, file, edit, intent)
      : edit.textChanges.map(({ span, newText }) => ({ ...toSpan(span), text: newText, forms: [] }));
    if (!changes) return undefined;
    changesByFile.push(changes);
  }

  // A form may move to another file, so we restore the forms in the changes of all files at once.
  const allChanges = changesByFile.flat();
  const haveFormsSurvived = restoreMovedForms(editor, allChanges, intent);
  if (!haveFormsSurvived) return undefined;
  for (const [index, file] of files.entries()) {
    if (file) restoreResults(editor, file, changesByFile[index]!);
  }

  const writesGeneratedName = allChanges.some(({ text }) => ourFiles.some((file) => file.lowered.names.occurIn(text)));
  if (writesGeneratedName) return undefined;
  const keepsForms = files.every(
    (file, index) => !file || file.lowered.keepsForms(changesByFile[index]!, "mayAddOrRemove"),
  );
  if (!keepsForms) return undefined;

  return edits.map((edit, index) => ({
    ...edit,
    textChanges: changesByFile[index]!.map((change) => ({ span: toTextSpan(change), newText: change.text })),
  }));
}
