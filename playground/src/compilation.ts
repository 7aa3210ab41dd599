import {
  bareMessage,
  isLocatedError,
  lower,
  lowerTolerantly,
  tokenSpanOf,
  unchanged,
  type Lowered,
  type Marker,
  type LocatedError,
  type Span,
  type StyleName,
} from "../../src/text/index.ts";
import { filenameOf, type Program } from "./program.ts";
import { parseStandard } from "./standard-code.ts";

export type Style = Extract<StyleName, "run" | "eject">;

export interface CompileFailure extends Span {
  line: number;
  message: string;
  looksLikeTypeScript: boolean;
}

export interface Compiled {
  program: Program;
  lowered: Lowered;
  markers: Marker[];
  problem?: undefined;
}

export type Compilation = Compiled | { problem: CompileFailure; markers: Marker[] };

export function compileProgram(program: Program, style: Style): Compilation {
  const result = attempt(program, style);
  if (!isLocatedError(result)) return result;
  const problem = {
    ...tokenSpanOf(result, program.source),
    line: result.loc.line,
    message: bareMessage(result),
    looksLikeTypeScript: program.language === "js" && isTypeScriptAt(result, program.source),
  };
  // The keywords keep their colour while the code is half-typed.
  return { problem, markers: lowerTolerantly(program.source, filenameOf(program), "run")?.markers() ?? [] };
}

function attempt(program: Program, style: Style): Compiled | LocatedError {
  const { source, language } = program;
  try {
    const lowered = lower(source, filenameOf(program), style);
    if (lowered) return { program, lowered, markers: lowered.markers() };
    // The core leaves the errors of a file without the syntax to its host, and here that is us.
    parseStandard(source, language, { sourceType: "unambiguous", allowReturnOutsideFunction: true });
  } catch (error) {
    if (isLocatedError(error)) return error;
    // Plain code that is too deep for the parser may still run.
    if (!(error instanceof RangeError)) throw error;
  }
  return { program, lowered: unchanged(source), markers: [] };
}

/** Whether TypeScript reads on where JavaScript stops. */
function isTypeScriptAt({ pos, message }: LocatedError, source: string): boolean {
  // TypeScript would take a function whose body is not typed yet for an overload.
  const lacksBody = message.includes('expected "{"') && source.slice(0, pos).trimEnd().endsWith(")");
  if (lacksBody && source[pos] !== ":") return false;
  const result = attempt({ source, language: "ts" }, "run");
  return !isLocatedError(result) || result.pos > pos;
}
