// Code that passes `break-if check` must pass tsc once it is ejected, so ejecting asks TypeScript. A block that gets a
// new type error is ejected with a workaround. For example, it keeps its label if TypeScript would judge a copy of its
// handler differently. A line that still has a new error gets a `@ts-expect-error` directive, and a directive that
// ejecting has made unused is removed.
import { dirname } from "node:path";
import { insertionAt, Lines, withCommentEdits, type Lowered, type Span, type TextEdit } from "../../../text/index.ts";
import { mayBeChecked, type CheckerDiagnostic } from "../checked-file.ts";
import { findCheckingTypeScript } from "../checking-typescript.ts";
import { createDiagnoser } from "../diagnose.ts";
import { EjectionChecker, type EjectedError } from "./ejection-checker.ts";
import { findWorkarounds } from "./workarounds.ts";

/** "Unused '@ts-expect-error' directive." */
const UNUSED_DIRECTIVE = 2578;
/** How many characters after a removed directive are searched for the end of its line. */
const MAX_TRAILING_WHITESPACE = 200;

/**
 * Returns the text that `compile --write` saves for each path. That is the `ejected` text itself if the project has no
 * usable TypeScript or no new error.
 */
export function settleEjected(ejected: Map<string, Lowered>): Map<string, string> {
  const checker = createEjectionChecker(ejected);
  const { texts, errors } = checker ? findWorkarounds(checker, ejected) : { texts: ejected, errors: [] };

  const finalTexts = new Map<string, string>();
  for (const [path, lowered] of texts) {
    const errorsInFile = errors.filter((error) => error.path === path);
    finalTexts.set(path, withCommentEdits(lowered.code, path, planDirectiveEdits(lowered, errorsInFile)));
  }
  return finalTexts;
}

function createEjectionChecker(ejected: Map<string, Lowered>): EjectionChecker | undefined {
  const paths = [...ejected.keys()].filter(mayBeChecked);
  // TypeScript is looked up from the working directory, and then from the folder of the first file.
  const typescript = findCheckingTypeScript([".", ...paths.slice(0, 1).map(dirname)]);
  if (!typescript?.api || paths.length === 0) return undefined;
  return new EjectionChecker(createDiagnoser(typescript, paths), ejected);
}

/** Returns the edits that silence the new errors of one file, in the order of the text. */
function planDirectiveEdits(lowered: Lowered, errors: EjectedError[]): TextEdit[] {
  const lines = new Lines(lowered.code);
  const editsByStart = new Map<number, TextEdit>();
  const startsForOldErrors = new Set<number>();
  for (const error of errors) {
    const edit = editToSilence(error, lowered, lines);
    if (!edit) continue;
    if (error.isNew) editsByStart.set(edit.start, edit);
    else startsForOldErrors.add(edit.start);
  }
  // A directive covers its whole line. It is left out where it would also hide an error that the user already had.
  const edits = [...editsByStart.values()].filter(({ start }) => !startsForOldErrors.has(start));
  return edits.sort((a, b) => a.start - b.start);
}

/** The line on which an error starts. */
interface ErrorLine {
  start: number;
  indent: string;
}

function editToSilence(error: CheckerDiagnostic, lowered: Lowered, lines: Lines): TextEdit | undefined {
  const start = error.start - lines.positionAt(error.start).column;
  const indent = /^[ \t]*/.exec(lowered.code.slice(start, error.start))![0];
  const line = { start, indent };
  if (error.code === UNUSED_DIRECTIVE) return editToRemoveDirective(error, lowered.code, line);
  return editToAddDirective(error, lowered, line);
}

/** Removes the comment and the whitespace up to the next line. If it is alone on its line, its indentation goes too. */
function editToRemoveDirective(comment: Span, text: string, line: ErrorLine): TextEdit {
  const textAfter = text.slice(comment.end, comment.end + MAX_TRAILING_WHITESPACE);
  const trailingWhitespace = /^[ \t]*(\r?\n)?/.exec(textAfter)![0];
  const isAloneOnLine = trailingWhitespace.includes("\n") && line.start + line.indent.length === comment.start;
  return { start: isAloneOnLine ? line.start : comment.start, end: comment.end + trailingWhitespace.length, text: "" };
}

/**
 * Puts a directive above the error's line. If a generated statement starts later on that line, but not after the error,
 * the line is broken there and the directive goes above that statement. Returns `undefined` if there is no safe offset.
 */
function editToAddDirective(error: CheckerDiagnostic, lowered: Lowered, line: ErrorLine): TextEdit | undefined {
  const text = lowered.code;
  const generatedStart = lowered.generatedStatementUpTo(error.start) ?? -1;
  // The line may start inside a block comment, where a directive has no effect. A generated statement never does.
  const mayStartInComment = generatedStart < line.start && text.slice(line.start, error.start).includes("*/");
  if (mayStartInComment) return undefined;

  const lineBreak = /\r\n?|\n/.exec(text)?.[0] ?? "\n";
  const newLine = lineBreak + line.indent;
  const directive = `// @ts-expect-error: TS${error.code}, as TypeScript does not follow these guards exactly`;
  const codeStart = line.start + line.indent.length;
  if (generatedStart <= codeStart) return insertionAt(codeStart, directive + newLine);

  // The line break replaces the space before the statement.
  const start = text[generatedStart - 1] === " " ? generatedStart - 1 : generatedStart;
  return { start, end: generatedStart, text: newLine + directive + newLine };
}
