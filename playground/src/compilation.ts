import {
  bareMessage,
  isPlacedError,
  lower,
  lowerTolerantly,
  tokenSpanOf,
  type Marker,
  type PlacedError,
  type Span,
} from "../../src/text/index.ts";
import type { Program } from "./program.ts";
import { sourceLinesOf, type ToSourceLine } from "./source-lines.ts";
import { parseStandard } from "./standard-code.ts";

export interface CompileFailure extends Span {
  line: number;
  message: string;
  looksLikeTypeScript: boolean;
}

export interface Compiled {
  code: string;
  toSourceLine: ToSourceLine;
  markers: Marker[];
  problem?: undefined;
}

export type Compilation = Compiled | { problem: CompileFailure; markers: Marker[] };

const filenameOf = ({ language }: Program): string => `playground.${language}`;

export function compileProgram(program: Program): Compilation {
  const result = attempt(program);
  if (!isPlacedError(result)) return result;
  const problem = {
    ...tokenSpanOf(result, program.source),
    line: result.loc.line,
    message: bareMessage(result),
    looksLikeTypeScript: program.language === "js" && isTypeScriptAt(result, program.source),
  };
  // The keywords keep their colour while the code is half-typed.
  const markers = lowerTolerantly(program.source, filenameOf(program), "run")?.markers() ?? [];
  return { problem, markers: markers.map((marker) => ({ ...marker, produced: [] })) };
}

function attempt(program: Program): Compiled | PlacedError {
  const { source, language } = program;
  try {
    const lowered = lower(source, filenameOf(program), "run");
    if (lowered) return { code: lowered.code, toSourceLine: sourceLinesOf(lowered), markers: lowered.markers() };
    // The core leaves the errors of a file without the syntax to its host, and here that is us.
    parseStandard(source, language, { sourceType: "unambiguous", allowReturnOutsideFunction: true });
  } catch (error) {
    if (isPlacedError(error)) return error;
    // Plain code that is too deep for the parser may still run.
    if (!(error instanceof RangeError)) throw error;
  }
  return { code: source, toSourceLine: (line) => line, markers: [] };
}

/** Whether TypeScript reads on where JavaScript stops. */
function isTypeScriptAt({ pos, message }: PlacedError, source: string): boolean {
  // TypeScript would take a function whose body is not typed yet for an overload.
  const lacksBody = message.includes('expected "{"') && source.slice(0, pos).trimEnd().endsWith(")");
  if (lacksBody && source[pos] !== ":") return false;
  const result = attempt({ source, language: "ts" });
  return !isPlacedError(result) || result.pos > pos;
}
