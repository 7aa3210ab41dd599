import type { ParserOptions } from "@babel/parser";
import { analyze, type Analysis } from "../../analysis/analyze.ts";
import type { Form } from "../../analysis/forms.ts";
import type { ParseSession, Recovery } from "../../syntax/base-parser.ts";
import { isOurs, isPlacedError, type PlacedError } from "../../syntax/errors.ts";
import { spanOf } from "../../syntax/nodes.ts";
import { guardStack, parse, startSession } from "../../syntax/parse.ts";
import { mayUseSyntax } from "../../syntax/pretest.ts";
import { dialectsOf } from "./dialect.ts";
import { SourceText } from "./source-text.ts";

export interface Reading {
  source: SourceText;
  analysis: Analysis;
  filename: string;
  tolerance: Tolerance;
  /** Present if the source did not parse as it is. */
  recovery?: Recovery;
}

/** Which errors are collected and not thrown: none, those of the analysis, or those of half-typed code too. */
export type Tolerance = "none" | "refusals" | "damage";

/**
 * Parses and analyzes a file in the dialect that its name suggests.
 *
 * Here it is decided whose a file is. One without a form gives nothing, even if our parser cannot read it: it may be
 * in a dialect that we do not know, and its errors are for its own parser to report.
 */
export function read(text: string, filename: string, tolerance: Tolerance = "none"): Reading | undefined {
  if (!mayUseSyntax(text)) return undefined;
  let furthest: PlacedError | undefined;
  for (const options of dialectsOf(filename, text)) {
    const result = attempt(text, filename, options, startSession(text, options), tolerance);
    if (!(result instanceof Error)) return result?.analysis.forms.length ? result : undefined;
    if (!furthest || result.pos > furthest.pos) furthest = result;
  }

  const error = furthest!;
  const isOurError: boolean = isOurs(error);
  if (isOurError && tolerance !== "damage") throw error;
  const damaged = readDamaged(text, filename);
  if (!isOurError && !damaged?.analysis.forms.some((form) => isUnmistakable(form, text))) return undefined;
  if (tolerance === "damage" && damaged) return damaged;
  throw error;
}

/** Returns an error of the parser, but throws one of the analysis. Gives nothing if plain code overflows the stack. */
function attempt(
  text: string,
  filename: string,
  options: ParserOptions,
  session: ParseSession,
  tolerance: Tolerance,
): Reading | PlacedError | undefined {
  let file;
  try {
    // Babel 7 accepts all that 8 does, and also `assert { … }` and `module Name { … }`.
    file = parse(text, options, 7, session);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    if (isPlacedError(error) && error.reasonCode !== "LimitExceeded") return error;
    throw error;
  }
  file.errors = file.errors.filter((error) => (error as PlacedError).reasonCode !== "UnsupportedParameterDecorator");
  if (file.errors.length > 0 && !session.recovery) return file.errors[0] as PlacedError;
  const analysis = guardStack(session, () => analyze(file, text, session, tolerance !== "none"));
  const source = new SourceText(text, file);
  return { source, analysis, filename, tolerance, recovery: session.recovery };
}

/** Reads any text with recovery, whoever it belongs to. */
export function readDamaged(text: string, filename: string, trustsIndentation = false): Reading | undefined {
  const options = { ...dialectsOf(filename, text)[0], errorRecovery: true };
  const recovery: Recovery = { trustsIndentation, sawUnclosed: false, looseEnds: [] };
  const result = attempt(text, filename, options, { ...startSession(text, options), recovery }, "damage");
  if (result instanceof Error) return undefined;
  return recovery.sawUnclosed && !trustsIndentation ? readDamaged(text, filename, true) : result;
}

/** Recovery may read a broken class as a block, and so take the methods `try(a)` and `break(a) {}` for forms. */
function isUnmistakable(form: Form, text: string): boolean {
  const code = text.slice(spanOf(form.node).start);
  if (form.kind === "mark") return /^try[ \t]+[\w$[]/.test(code);
  if (form.kind === "result") return code.startsWith("try.result");
  return form.kind !== "breakIf" || form.checkedStatements.length > 0 || /^break\s+if\b/.test(code);
}
