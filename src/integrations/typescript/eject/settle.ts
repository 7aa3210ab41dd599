// Code that passes `break-if check` must pass tsc once it is ejected, so ejecting asks TypeScript. A block that gets a
// new type error is ejected with a workaround. For example, it keeps its label if TypeScript would judge a copy of its
// handler differently. A line that still has a new error gets a `@ts-expect-error` directive, and a directive that
// ejecting has made unused is removed.
import { dirname } from "node:path";
import { nearestTsconfig, tryReadTsconfig } from "../../../hosts/tsconfig.ts";
import { insertionAt, Lines, withCommentEdits, type Lowered, type Span, type TextEdit } from "../../../text/index.ts";
import { displayName } from "../../shared/paths.ts";
import { mayBeChecked, type CheckerDiagnostic } from "../checked-file.ts";
import { findCheckingTypeScript } from "../checking-typescript.ts";
import { createDiagnoser } from "../diagnose.ts";
import { EjectionChecker, type EjectedError } from "./ejection-checker.ts";
import { findWorkarounds } from "./workarounds.ts";

/** "Unused '@ts-expect-error' directive." */
const UNUSED_DIRECTIVE = 2578;
/** How many characters after a removed directive are searched for the end of its line. */
const MAX_TRAILING_WHITESPACE = 200;

export interface Settled {
  /** The text to save for each path. */
  texts: Map<string, string>;
  /** The new type errors that are left, and what kept TypeScript from finding them. */
  warnings: string[];
}

/** A file keeps its `ejected` text if the project has no usable TypeScript or no new error. */
export function settleEjected(ejected: Map<string, Lowered>): Settled {
  const warnings: string[] = [];
  const checker = createEjectionChecker(ejected, warnings);
  const { texts, errors } = checker ? findWorkarounds(checker, ejected) : { texts: ejected, errors: [] };

  const finalTexts = new Map<string, string>();
  const silenced = new Set<EjectedError>();
  for (const [path, lowered] of texts) {
    const errorsInFile = errors.filter((error) => error.path === path);
    finalTexts.set(path, withCommentEdits(lowered.code, path, planDirectiveEdits(lowered, errorsInFile, silenced)));
  }
  for (const error of errors.filter((candidate) => candidate.isNew && !silenced.has(candidate))) {
    warnings.push(`${displayName(error.path)} gets a new type error. TS${error.code}: ${error.message}`);
  }
  return { texts: finalTexts, warnings };
}

/** Adds to `warnings` if the files have a tsconfig.json, but TypeScript cannot check them by it. */
function createEjectionChecker(ejected: Map<string, Lowered>, warnings: string[]): EjectionChecker | undefined {
  const paths = [...ejected.keys()].filter(mayBeChecked);
  // TypeScript is looked up from the working directory, and then from the folder of the first file.
  const typescript = findCheckingTypeScript([".", ...paths.slice(0, 1).map(dirname)]);
  for (const tsconfig of new Set(paths.flatMap((path) => nearestTsconfig(dirname(path)) ?? []))) {
    if (typescript?.api && tryReadTsconfig(tsconfig)) continue;
    const cause = typescript?.api ? "it cannot be read, with all that it extends" : "no usable TypeScript is installed";
    warnings.push(`Ejecting may have missed type errors under ${displayName(tsconfig)}, since ${cause}. Run tsc.`);
  }
  if (!typescript?.api || paths.length === 0) return undefined;
  return new EjectionChecker(createDiagnoser(typescript, paths), ejected);
}

/**
 * Returns the edits that silence the new errors of one file, in the order of the text. Adds those errors to `silenced`.
 */
function planDirectiveEdits(lowered: Lowered, errors: EjectedError[], silenced: Set<EjectedError>): TextEdit[] {
  const lines = new Lines(lowered.code);
  const candidates = errors.flatMap((error) => {
    const edit = editToSilence(error, lowered, lines);
    return edit ? [{ error, edit }] : [];
  });
  const startsForOldErrors = new Set(candidates.filter(({ error }) => !error.isNew).map(({ edit }) => edit.start));

  const editsByStart = new Map<number, TextEdit>();
  for (const { error, edit } of candidates) {
    // A directive covers its whole line. It is left out where it would also hide an error that the user already had.
    if (startsForOldErrors.has(edit.start)) continue;
    editsByStart.set(edit.start, edit);
    silenced.add(error);
  }
  return [...editsByStart.values()].sort((a, b) => a.start - b.start);
}

/** The line on which an error starts. */
interface ErrorLine {
  start: number;
  indent: string;
}

/** Adds a directive for the error, or removes the directive that the error is about. */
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
