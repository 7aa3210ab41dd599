// A file with our syntax, lowered for the type checker, and the way from its diagnostics back to the source.
import {
  BLAMED_STEP_NOTE,
  bareMessage,
  Lines,
  lowerTolerantly,
  SCRIPT_FILE,
  tokenSpanOf,
  type LoweredDiagnostic,
  type Lowered,
  type LocatedError,
  type Span,
} from "../../text/index.ts";

/** The code of our own errors, since TypeScript needs one. The syntax comes from the proposal golang/go#27075. */
export const OUR_DIAGNOSTIC_CODE = 27075;

/** "Unreachable code detected." */
const UNREACHABLE_CODE = 7027;
/** Errors such as "always true", "no overlap" and "unused directive", which narrowing may cause at only some checks. */
const NARROWING_CODES = new Set([2358, 2367, 2578, 2678, 2774, 2801, 2839, 2845]);
/** "Cannot find name" and "did you mean". These are typos in the condition, so no step is to blame. */
const MISSPELLING_CODES = new Set([2304, 2551, 2552]);

/** A message with its span in the source. */
export interface LocatedMessage extends Span {
  message: string;
}

/** A diagnostic of either TypeScript API. Its span is in the text that TypeScript read, which may be lowered text. */
export interface CheckerDiagnostic extends Span {
  code: number;
  message: string;
}

/** A file with our syntax. The type checker reads `lowered.code` in place of `source`. */
export class CheckedFile {
  /** The errors that our parser and analysis have found, at most one for each offset. */
  readonly problems: (LocatedMessage & { error: LocatedError })[];
  readonly source: string;
  #lines: Lines | undefined;

  constructor(
    readonly name: string,
    readonly lowered: Lowered,
  ) {
    const { source, errors } = lowered;
    this.source = source;
    // The first error at an offset is the cause of any later one there. Reversing lets the first win in the map.
    const firstByOffset = new Map(errors.toReversed().map((error) => [error.pos, error]));
    const distinct = errors.filter((error) => firstByOffset.get(error.pos) === error);
    this.problems = distinct.map((error) => ({
      ...tokenSpanOf(error, source),
      message: `${bareMessage(error)} (${error.reasonCode})`,
      error,
    }));
  }

  get lines(): Lines {
    this.#lines ??= new Lines(this.source);
    return this.#lines;
  }

  /** Converts an offset in the source to a TypeScript position, in which lines also count from 0. */
  positionAt(offset: number): { line: number; character: number } {
    const { line, column } = this.lines.positionAt(offset);
    return { line: line - 1, character: column };
  }

  /**
   * Maps diagnostics from the lowered text to the source. It drops those about generated code, and merges those in the
   * copies of a condition. Each remaining one is returned with its source span, and a message in the user's names.
   * `normalize` reads a diagnostic of the caller's TypeScript API.
   */
  mapDiagnostics<T>(
    diagnostics: readonly T[],
    normalize: (diagnostic: T) => CheckerDiagnostic,
    isSyntaxError: boolean,
  ): [T, LocatedMessage][] {
    const describe = (diagnostic: T): LoweredDiagnostic => classifyDiagnostic(normalize(diagnostic), isSyntaxError);
    return this.lowered.mapDiagnostics(diagnostics, describe).map(([diagnostic, span, conditionSpan]) => {
      const normalized = normalize(diagnostic);
      const text = this.lowered.reword(normalized.message, normalized);
      // An error in the condition may be reported at the step whose value causes it. Only then is this span set.
      const wasMovedToStep = conditionSpan !== undefined;
      return [diagnostic, { ...span, message: wasMovedToStep ? `${text} ${BLAMED_STEP_NOTE}` : text }];
    });
  }
}

/** Chooses how `Lowered.mapDiagnostics` treats a diagnostic of TypeScript. */
function classifyDiagnostic(diagnostic: CheckerDiagnostic, isSyntaxError: boolean): LoweredDiagnostic {
  const { start, end, code, message } = diagnostic;
  // An earlier check may narrow a value to `never`, as in "Property 'x' does not exist on type 'never'".
  const dependsOnNarrowing = NARROWING_CODES.has(code) || /\bnever\b/.test(message);
  const semanticSubject = code === UNREACHABLE_CODE ? "statements" : "userCodeOrReplacement";
  return {
    start,
    end,
    kind: `${code} ${dependsOnNarrowing}`,
    subject: isSyntaxError ? "syntax" : semanticSubject,
    quorum: dependsOnNarrowing ? "everyCopyAndDuplicate" : "anyCopy",
    blame: isSyntaxError || MISSPELLING_CODES.has(code) ? "condition" : "stepUnlessAllOfSeveral",
  };
}

/** Whether a file of this name can have our syntax: any script except a declaration file. */
export function mayBeChecked(filename: string): boolean {
  return SCRIPT_FILE.test(filename) && !/\.d\.[cm]?ts$/.test(filename);
}

/**
 * Lowers a file for the type checker, or returns `undefined` for a plain file. This never throws for bad input, since
 * the user may be in mid-edit. `previous` is the result for an earlier text, whose unchanged parts may be reused.
 */
export function checkedFile(source: string, filename: string, previous?: CheckedFile): CheckedFile | undefined {
  if (!mayBeChecked(filename)) return undefined;
  const lowered = lowerTolerantly(source, filename, "types", previous?.lowered);
  return lowered ? new CheckedFile(filename, lowered) : undefined;
}
