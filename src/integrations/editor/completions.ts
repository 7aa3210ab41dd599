// Completions: TypeScript's list without our generated names, and with our keywords.
import type { CodeAction, CompletionEntry, CompletionInfo } from "typescript";
import type { CheckedFile } from "../typescript/checked-file.ts";
import { isInResultPath } from "./blocks.ts";
import { askAtCursor, askAtEachStep, type Editor, type Service } from "./editor.ts";
import { mapFileEdits } from "./edits.ts";
import { guessedPropertiesAt, onlyKeywordsAt, withKeywords } from "./keywords.ts";
import { mapDocLinks } from "./links.ts";
import { mapTokenSpan } from "./spans.ts";

/** Returns `undefined` for a generated name, and for an entry that would replace generated code. */
function mapCompletionEntry(file: CheckedFile, entry: CompletionEntry): CompletionEntry | undefined {
  if (file.lowered.names.has(entry.name)) return undefined;
  if (!entry.replacementSpan) return entry;
  const replacementSpan = mapTokenSpan(file, entry.replacementSpan);
  return replacementSpan ? { ...entry, replacementSpan } : undefined;
}

function mapCompletions(file: CheckedFile, completions: CompletionInfo): CompletionInfo {
  const { entries, optionalReplacementSpan } = completions;
  return {
    ...completions,
    optionalReplacementSpan: optionalReplacementSpan ? mapTokenSpan(file, optionalReplacementSpan) : undefined,
    entries: entries.map((entry) => mapCompletionEntry(file, entry)).filter((entry) => entry !== undefined),
  };
}

/**
 * Takes a list for each step, and keeps the entries that all have, as for a union type. A list that would leave no
 * entry is ignored. Returns `undefined` if no list has an entry.
 */
function intersectCompletions(lists: CompletionInfo[]): CompletionInfo | undefined {
  const [first, ...others] = lists.filter(({ entries }) => entries.length > 0);
  if (!first) return undefined;
  let common = first;
  for (const other of others) {
    const otherNames = new Set(other.entries.map(({ name }) => name));
    const entries = common.entries.filter(({ name }) => otherNames.has(name));
    if (entries.length > 0) common = { ...common, entries };
  }
  return common;
}

/** Maps the edits that come with an entry, such as an auto-import. Drops an action whose edits cannot be mapped. */
function mapCodeActions(editor: Editor, fileName: string, actions: CodeAction[]): CodeAction[] {
  const mapped: CodeAction[] = [];
  for (const action of actions) {
    const changes = mapFileEdits(editor, fileName, action.changes, "fix");
    if (changes) mapped.push({ ...action, changes });
  }
  return mapped;
}

export function completionMethods(editor: Editor): Partial<Service> {
  const { service, files } = editor;
  return {
    getCompletionsAtPosition(fileName, position, ...rest) {
      const ask = (offset: number): CompletionInfo | undefined =>
        service.getCompletionsAtPosition(fileName, offset, ...rest);
      const file = files.get(fileName);
      if (!file) return withKeywords(editor, fileName, position, ask(position));

      const keywordsOnly = onlyKeywordsAt(file, position);
      if (keywordsOnly) return keywordsOnly;
      const completions = isInResultPath(file, position)
        ? (intersectCompletions(askAtEachStep(editor, fileName, position, ask)) ?? guessedPropertiesAt(file, position))
        : askAtCursor(editor, fileName, position, ask);
      const mapped = completions ? mapCompletions(file, completions) : undefined;
      return withKeywords(editor, fileName, position, mapped);
    },
    getCompletionEntryDetails(fileName, position, ...rest) {
      const details = askAtCursor(editor, fileName, position, (offset) =>
        service.getCompletionEntryDetails(fileName, offset, ...rest),
      );
      if (!details) return undefined;
      const codeActions = details.codeActions ? mapCodeActions(editor, fileName, details.codeActions) : undefined;
      return { ...mapDocLinks(editor, details), codeActions };
    },
    getCompletionEntrySymbol: (fileName, position, ...rest) =>
      askAtCursor(editor, fileName, position, (offset) => service.getCompletionEntrySymbol(fileName, offset, ...rest)),
  };
}
