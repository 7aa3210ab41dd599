// Parses and analyzes a file, and decides whether it is our file or a plain one.
import type { ParserOptions } from "@babel/parser";
import { analyze, type Analysis } from "../../analysis/analyze.ts";
import type { Form } from "../../analysis/forms.ts";
import type { ParseSession, Recovery } from "../../syntax/base-parser.ts";
import { furthestError, isOurError, isLocatedError, type LocatedError } from "../../syntax/errors.ts";
import { spanOf } from "../../syntax/nodes.ts";
import { guardStack, parse, startSession } from "../../syntax/parse.ts";
import { mayUseSyntax } from "../../syntax/pretest.ts";
import { dialectsOf, isParameterDecoratorError, PARSER_MAJOR } from "./dialect.ts";
import { SourceText } from "./source-text.ts";

export interface AnalyzedFile {
  source: SourceText;
  analysis: Analysis;
  filename: string;
  tolerance: Tolerance;
  /** Present if the source has a syntax error, and was parsed with recovery. */
  recovery?: Recovery;
}

/** Which errors are collected in `source.file.errors` instead of being thrown. */
export type Tolerance =
  /** Every error is thrown. */
  | "none"
  /** The errors of the analysis are collected, such as a block without a check. Syntax errors are thrown. */
  | "tolerateSemanticErrors"
  /** The syntax errors of half-typed code are collected too. */
  | "tolerateAllErrors";

/**
 * Parses and analyzes a file in the dialect that its name suggests.
 *
 * Returns `undefined` for a file without a form, even if our parser cannot read it. Such a file may be in a dialect
 * that we do not know, and its errors are for its own parser to report.
 */
export function analyzeFile(text: string, filename: string, tolerance: Tolerance = "none"): AnalyzedFile | undefined {
  if (!mayUseSyntax(text)) return undefined;
  const errors: LocatedError[] = [];
  for (const options of dialectsOf(filename, text)) {
    const result = analyzeInDialect(text, filename, options, startSession(text, options), tolerance);
    if (!(result instanceof Error)) return result?.analysis.forms.length ? result : undefined;
    errors.push(result);
  }
  return analyzeAfterError(text, filename, tolerance, furthestError(errors)!);
}

/** Handles a file that no dialect can parse. It is our file if the error is ours, or if recovery finds a form in it. */
function analyzeAfterError(
  text: string,
  filename: string,
  tolerance: Tolerance,
  error: LocatedError,
): AnalyzedFile | undefined {
  const hasOurError: boolean = isOurError(error);
  if (hasOurError && tolerance !== "tolerateAllErrors") throw error;

  const damaged = analyzeDamagedFile(text, filename);
  const isOurFile = hasOurError || damaged?.analysis.forms.some((form) => isUnmistakableForm(form, text));
  if (!isOurFile) return undefined;
  if (tolerance === "tolerateAllErrors" && damaged) return damaged;
  throw error;
}

/**
 * An error of the parser is returned, so that the caller can try another dialect. An error of the analysis, or an
 * exceeded limit, is thrown. Returns `undefined` if plain code overflows the stack.
 */
function analyzeInDialect(
  text: string,
  filename: string,
  options: ParserOptions,
  session: ParseSession,
  tolerance: Tolerance,
): AnalyzedFile | LocatedError | undefined {
  let file;
  try {
    file = parse(text, options, PARSER_MAJOR, session);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    if (isLocatedError(error) && error.reasonCode !== "LimitExceeded") return error;
    throw error;
  }
  file.errors = file.errors.filter((error) => !isParameterDecoratorError(error));
  if (file.errors.length > 0 && !session.recovery) return file.errors[0] as LocatedError;

  const collectsErrors = tolerance !== "none";
  const analysis = guardStack(session, () => analyze(file, text, session, collectsErrors));
  const source = new SourceText(text, file);
  return { source, analysis, filename, tolerance, recovery: session.recovery };
}

/**
 * Parses any text with recovery, whether or not it has a form. If a block is left unclosed, the text is parsed again
 * with `trustsIndentation`, which ends the block where its indentation ends.
 */
export function analyzeDamagedFile(
  text: string,
  filename: string,
  trustsIndentation = false,
): AnalyzedFile | undefined {
  const options = { ...dialectsOf(filename, text)[0], errorRecovery: true };
  const recovery: Recovery = { trustsIndentation, sawUnclosed: false, semicolonOffsets: [] };
  const result = analyzeInDialect(
    text,
    filename,
    options,
    { ...startSession(text, options), recovery },
    "tolerateAllErrors",
  );
  if (result instanceof Error) return undefined;
  return recovery.sawUnclosed && !trustsIndentation
    ? analyzeDamagedFile(text, filename, /* trustsIndentation */ true)
    : result;
}

/** Recovery may read a broken class as a block, and so take the methods `try(a)` and `break(a) {}` for forms. */
function isUnmistakableForm(form: Form, text: string): boolean {
  const code = text.slice(spanOf(form.node).start);
  // `try load` and `try [a]` cannot be methods.
  if (form.kind === "mark") return /^try[ \t]+[\w$[]/.test(code);
  if (form.kind === "result") return code.startsWith("try.result");
  if (form.kind === "breakIf") return form.checkedStatements.length > 0 || /^break\s+if\b/.test(code);
  return true;
}
