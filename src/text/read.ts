import { analyze, type Analysis } from "../analysis/analyze.ts";
import type { Recovery } from "../syntax/base-parser.ts";
import { isPlacedError, type PlacedError } from "../syntax/errors.ts";
import type { ParsedFile } from "../syntax/nodes.ts";
import { guardStack, parse, startSession } from "../syntax/parse.ts";
import { dialectsOf } from "./dialect.ts";

export interface Reading {
  file: ParsedFile;
  analysis: Analysis;
  /** Present if the source did not parse as it is. */
  recovery?: Recovery;
}

export interface ReadOptions {
  /** Collect what the analysis refuses in `file.errors`, instead of throwing it. */
  recover?: boolean;
}

/** Parses and analyzes a file in the dialect that its name suggests. */
export function read(source: string, filename: string, { recover = false }: ReadOptions = {}): Reading {
  let furthest: PlacedError | undefined;
  for (const options of dialectsOf(filename, source)) {
    const session = startSession(source, options);
    let file: ParsedFile;
    try {
      // Babel 7 accepts all that 8 does, and also `assert { … }` and `module Name { … }`.
      file = parse(source, options, 7, session);
    } catch (error) {
      if (!isPlacedError(error) || error.reasonCode === "LimitExceeded") throw error;
      if (!furthest || error.pos > furthest.pos) furthest = error;
      continue;
    }
    return { file, analysis: guardStack(session, () => analyze(file, source, session, recover)) };
  }
  throw furthest!;
}

/** Reads on through half-typed code. Only `LimitExceeded` and a malformed first token are still thrown. */
export function readDamaged(source: string, filename: string, trustsIndentation = false): Reading {
  const options = { ...dialectsOf(filename, source)[0], errorRecovery: true };
  const recovery: Recovery = { trustsIndentation, sawUnclosed: false, skipped: [], looseEnds: [] };
  const session = { ...startSession(source, options), recovery };
  const file = parse(source, options, 7, session);
  if (recovery.sawUnclosed && !trustsIndentation) return readDamaged(source, filename, true);
  return { file, analysis: guardStack(session, () => analyze(file, source, session, true)), recovery };
}

/** For a file that does not parse: whether it has a form, and so cannot be left to another parser. */
export function usesSyntax(source: string, filename: string): boolean {
  try {
    return readDamaged(source, filename).analysis.forms.length > 0;
  } catch {
    return false;
  }
}
