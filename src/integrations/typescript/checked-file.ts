import { bareMessage, isOurs, isPlacedError, tokenSpanOf, type PlacedError } from "../../syntax/errors.ts";
import type { Span } from "../../syntax/nodes.ts";
import { mayUseSyntax } from "../../syntax/pretest.ts";
import { SCRIPT_FILE } from "../../text/dialect.ts";
import { placeFindings, segmentAt, type Finding } from "../../text/findings.ts";
import { lowerReading } from "../../text/lower.ts";
import { read, readDamaged, type Reading } from "../../text/read.ts";
import type { Rendered } from "../../text/render.ts";
import { unchanged } from "../../text/source-map.ts";

/** TypeScript's diagnostics need a number. This one is the Go proposal's. */
export const OUR_CODE = 27075;

const UNREACHABLE_CODE = 7027;
/** "Always true", "no overlap", "unused directive": narrowing can raise them at one check and not at another. */
const NARROWING_CODES = new Set([2358, 2367, 2578, 2678, 2774, 2801, 2839, 2845]);
/** After these, part of the file was skipped or guessed. */
const GRAMMAR_PROBLEM = /^(Missing|Misplaced|Unclosed|Unexpected|TryBeforeBrace|LimitExceeded)/;

export interface Problem extends Span {
  message: string;
}

/** What TypeScript said, in the offsets of the lowered text. */
export interface Reported extends Span {
  code: number;
  message: string;
}

/** A file with the syntax, as the type checker sees it. */
export class CheckedFile {
  /** Our own errors. */
  readonly problems: Problem[];
  /** One of our errors is such that what TypeScript says of this file may only be its echo. */
  readonly isMalformed: boolean;

  constructor(
    readonly source: string,
    readonly lowered: Rendered,
    errors: PlacedError[],
  ) {
    const distinct = [...new Map(errors.map((error) => [error.pos, error])).values()];
    this.isMalformed = distinct.some(({ reasonCode }) => GRAMMAR_PROBLEM.test(reasonCode));
    this.problems = distinct.map((error) => ({
      ...tokenSpanOf(error, source),
      message: `${bareMessage(error)} (${error.reasonCode})`,
    }));
  }

  /** Fresh names never occur in the source. */
  isGeneratedName(name: string): boolean {
    const word = /^_\w+$/.test(name) && new RegExp(`\\b${name}\\b`);
    return word && word.test(this.lowered.code) && !word.test(this.source);
  }

  /** The diagnostics worth showing, each with its place in the source and its message in the source's terms. */
  place<T>(diagnostics: readonly T[], read: (diagnostic: T) => Reported, isSyntaxError: boolean): [T, Problem][] {
    const describe = (diagnostic: T): Finding => {
      const { start, end, code, message } = read(diagnostic);
      const needsEveryCopy = NARROWING_CODES.has(code) || /\bnever\b/.test(message);
      return {
        start,
        end,
        kind: `${code} ${needsEveryCopy}`,
        needsEveryCopy,
        coversStatements: code === UNREACHABLE_CODE,
        isSyntaxError,
      };
    };
    return placeFindings(this.lowered, diagnostics, describe).map(([diagnostic, span]) => {
      const { start, end, message } = read(diagnostic);
      const isAlias = segmentAt(this.lowered, start).role === "standIn";
      const [ours, theirs] = [this.lowered.code.slice(start, end), this.source.slice(span.start, span.end)];
      return [diagnostic, { ...span, message: isAlias ? message.replaceAll(ours, () => theirs) : message }];
    });
  }
}

export function mayBeChecked(filename: string): boolean {
  return SCRIPT_FILE.test(filename) && !/\.d\.[cm]?ts$/.test(filename);
}

/** Gives nothing for a file without the syntax. Never throws for bad input: it may be in the middle of an edit. */
export function checkedFile(source: string, filename: string): CheckedFile | undefined {
  if (!mayBeChecked(filename) || !mayUseSyntax(source)) return undefined;
  let reading: Reading;
  try {
    reading = readEitherWay(source, filename);
  } catch (error) {
    if (!isPlacedError(error)) throw error;
    return new CheckedFile(source, unchanged(source), [error]);
  }

  // TypeScript finds all of Babel's errors by itself, except the one that our braces around a marked body hide.
  const errors = [...(reading.recovery?.skipped ?? []), ...reading.file.errors].filter(
    (error): error is PlacedError => isOurs(error) || isMarkedDeclaration(error, source),
  );
  if (errors.length === 0 && reading.analysis.forms.length === 0) return undefined;
  return new CheckedFile(source, lowerReading(source, filename, reading, "types"), errors);
}

function readEitherWay(source: string, filename: string): Reading {
  try {
    return read(source, filename, { recover: true });
  } catch (error) {
    if (!isPlacedError(error) || error.reasonCode === "LimitExceeded") throw error;
    return readDamaged(source, filename);
  }
}

function isMarkedDeclaration(error: SyntaxError, source: string): boolean {
  return (
    isPlacedError(error) &&
    error.reasonCode === "UnexpectedLexicalDeclaration" &&
    source.slice(0, error.pos).trimEnd().endsWith("try")
  );
}
