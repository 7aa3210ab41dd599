// Completions for our own keywords. Without them, an editor offers its snippets and any word of the file, and Enter
// accepts one of those by accident. Each `position` is the offset of the cursor in the source.
import type { CompletionEntry, CompletionInfo, ScriptElementKind } from "typescript";
import type { CheckedFile } from "../typescript/checked-file.ts";
import { lineBefore, resultOwnerAt } from "./blocks.ts";
import type { Editor } from "./editor.ts";
import { nodeAround } from "./nodes.ts";
import { toTextSpan } from "./spans.ts";

/** TypeScript's `sortText` for entries that come before local names. */
const SORT_FIRST = "10";
/** TypeScript's `sortText` for keywords, which still come before auto-imports. */
const SORT_WITH_KEYWORDS = "15";

/** The properties that conditions most often read from a step's value. */
const USUAL_PROPERTIES = ["error", "ok"];

/** The entry has no commit characters, so typing `.` or `;` doesn't accept it. */
function createCompletionEntry(name: string, kind: string, sortText = SORT_FIRST): CompletionEntry {
  return { name, kind: kind as ScriptElementKind, kindModifiers: "", sortText, commitCharacters: [] };
}

/**
 * Creates the entry for two keywords, such as `on break`. An editor replaces only the word at the cursor, so the entry
 * gets a `replacementSpan` if `typed` has reached the second word.
 */
function createPhraseEntry(phrase: string, typed: string, position: number, sortText: string): CompletionEntry {
  const replacementSpan = typed.includes(" ") ? { start: position - typed.length, length: typed.length } : undefined;
  return { ...createCompletionEntry(phrase, "keyword", sortText), replacementSpan };
}

function completionList(entries: CompletionEntry[]): CompletionInfo {
  return { isGlobalCompletion: false, isMemberCompletion: false, isNewIdentifierLocation: true, entries };
}

/** Our lists of members depend on what is typed. `isIncomplete` makes the editor ask again at each key. */
function memberCompletionList(entries: CompletionEntry[]): CompletionInfo {
  return { ...completionList(entries), isMemberCompletion: true, isIncomplete: true };
}

/**
 * Suggests `on break` if the user is typing it after a block. `isOnlyChoice` says that nothing else can stand there.
 */
function suggestOnBreak(
  { source, lowered }: CheckedFile,
  position: number,
): { entry: CompletionEntry; isOnlyChoice: boolean } | undefined {
  const [typed] = /(?:\bon +)?[\w$]*$/.exec(lineBefore(source, position))!;
  if (!"on break".startsWith(typed)) return undefined;
  const start = position - typed.length;
  const previousCodeEnd = source.slice(0, start).trimEnd().length;
  // The parser may already take the half-typed words for the block's handler.
  const followsBlock = lowered.blocks.some(
    (block) => block.end === previousCodeEnd && (!block.handler || typed !== ""),
  );
  if (!followsBlock) return undefined;

  const isOnLineOfBrace = !source.slice(previousCodeEnd, start).includes("\n");
  const isOnlyChoice = typed.includes(" ") || isOnLineOfBrace;
  const entry = createPhraseEntry("on break", typed, position, isOnlyChoice ? SORT_FIRST : SORT_WITH_KEYWORDS);
  // With the cursor inside the words, as in `o|n break`, the entry also replaces the part after the cursor.
  const [restAfterCursor] = /^[\w$]*(?: +break\b)?/.exec(source.slice(position, position + 20))!;
  if (restAfterCursor) entry.replacementSpan = { start, length: typed.length + restAfterCursor.length };
  return { entry, isOnlyChoice };
}

/**
 * Returns a list that replaces TypeScript's completions where only our word can follow: `result` after `try.`, and
 * `on break` on the line of a block's `}` or after `on `. Returns `undefined` elsewhere.
 */
export function onlyKeywordsAt(file: CheckedFile, position: number): CompletionInfo | undefined {
  const typedAfterTry = /(?<![\w$.#])try\.([\w$]*)$/.exec(lineBefore(file.source, position))?.[1];
  if (typedAfterTry !== undefined) {
    // `try.err` is completed to `try.result.err`.
    const name = "result".startsWith(typedAfterTry) ? "result" : `result.${typedAfterTry}`;
    return memberCompletionList([createCompletionEntry(name, "property")]);
  }
  const onBreak = suggestOnBreak(file, position);
  return onBreak?.isOnlyChoice ? completionList([onBreak.entry]) : undefined;
}

/**
 * Guesses what follows `try.result.`, which has no type until the block has a step. Offers the properties that the file
 * reads from it elsewhere, and the usual ones. If none fits what is typed, that text is offered too.
 */
export function guessedPropertiesAt({ source }: CheckedFile, position: number): CompletionInfo | undefined {
  const typed = /\btry\.result[?!]?\.([\w$]*)$/.exec(lineBefore(source, position))?.[1];
  if (typed === undefined) return undefined;
  const accesses = [...source.matchAll(/\btry\.result[?!]?\.([\w$]+)/g)];
  const otherAccesses = accesses.filter((match) => position < match.index || match.index + match[0].length < position);
  const usedNames = otherAccesses.map((match) => match[1]!);
  const names = [...new Set([...usedNames, ...USUAL_PROPERTIES])];
  if (!names.some((name) => name.startsWith(typed))) names.push(typed);
  // "warning" is TypeScript's kind for a name that is only a guess.
  return memberCompletionList(names.map((name) => createCompletionEntry(name, "warning")));
}

/**
 * Whether `typed`, at `loweredOffset`, starts a statement. If nothing is typed, whether a statement could start there.
 */
function isAtStatementStart(editor: Editor, fileName: string, loweredOffset: number, typed: string): boolean {
  const { ts } = editor;
  const node = nodeAround(editor, fileName, { start: loweredOffset, end: loweredOffset + Math.min(1, typed.length) });
  if (!node) return false;
  if (typed === "") return ts.isBlock(node) || ts.isSourceFile(node) || ts.isCaseOrDefaultClause(node);
  return ts.isBreakStatement(node) || (ts.isIdentifier(node) && ts.isExpressionStatement(node.parent));
}

/**
 * Suggests `break if` if the user is typing it as a statement at the end of a line. This also works in a plain file,
 * which must be able to get its first block. Only in our files is it offered on a blank line, before anything is typed.
 */
function suggestBreakIf(editor: Editor, fileName: string, position: number): CompletionEntry | undefined {
  const file = editor.files.get(fileName);
  const source = file?.source ?? editor.files.sourceOf(fileName);
  const line = lineBefore(source, position);
  const [typed] = /(?:\bbreak +)?[\w$]*$/.exec(line)!;
  const isWanted = typed !== "" || (file !== undefined && line.trim() === "");
  const isAtLineEnd = /^[ \t]*(\r|\n|$)/.test(source.slice(position, position + 200));
  if (!"break if".startsWith(typed) || !isAtLineEnd || !isWanted) return undefined;

  const entry = createPhraseEntry("break if", typed, position, SORT_WITH_KEYWORDS);
  const start = position - typed.length;
  const loweredStart = file ? file.lowered.toLowered.cursor(start) : start;
  // Words that are already lowered as a form have no node that we could ask about.
  if (typed === "break if" || loweredStart === undefined) return typed === "" ? undefined : entry;
  return isAtStatementStart(editor, fileName, loweredStart, typed) ? entry : undefined;
}

/** Suggests `try.result` in a condition or a handler. The entry replaces a `try.result` that the cursor touches. */
function suggestTryResult(file: CheckedFile, position: number): CompletionEntry | undefined {
  if (!resultOwnerAt(file, position)) return undefined;
  const existingSpan = file.lowered.toLowered.resultAt(position);
  const replacementSpan = existingSpan ? toTextSpan(existingSpan) : undefined;
  return { ...createCompletionEntry("try.result", "keyword"), replacementSpan };
}

/** Returns TypeScript's `completions` with those of our keywords that fit at the cursor. */
export function withKeywords(
  editor: Editor,
  fileName: string,
  position: number,
  completions: CompletionInfo | undefined,
): CompletionInfo | undefined {
  const { ScriptElementKind } = editor.ts;
  const breakIf = suggestBreakIf(editor, fileName, position);
  // Besides `if`, only a label can follow `break `, whatever TypeScript makes of the lowered text.
  if (breakIf?.replacementSpan) {
    const labels = completions?.entries.filter(({ kind }) => kind === ScriptElementKind.label) ?? [];
    return completionList([breakIf, ...labels]);
  }
  if (!completions) {
    // TypeScript has no list for a fully typed `break`, and Enter would accept the extension's snippet.
    return breakIf ? completionList([createCompletionEntry("break", "keyword"), breakIf]) : undefined;
  }

  // TypeScript offers the keyword `function` wherever an expression can start.
  const allowsExpression = completions.entries.some(
    ({ name, kind }) => name === "function" && kind === ScriptElementKind.keyword,
  );
  if (!allowsExpression) return completions;

  const file = editor.files.get(fileName);
  const tryResult = file ? suggestTryResult(file, position) : undefined;
  const onBreak = file ? suggestOnBreak(file, position)?.entry : undefined;
  const ourEntries = [breakIf, tryResult, onBreak].filter((entry) => entry !== undefined);
  return ourEntries.length > 0 ? { ...completions, entries: [...ourEntries, ...completions.entries] } : completions;
}
