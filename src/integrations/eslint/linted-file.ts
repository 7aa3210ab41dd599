import { isOurs, isPlacedError, type PlacedError } from "../../syntax/errors.ts";
import { mayUseSyntax } from "../../syntax/pretest.ts";
import { lowerReading } from "../../text/lower.ts";
import { read, usesSyntax, type Reading } from "../../text/read.ts";
import type { Rendered } from "../../text/render.ts";

/** A file with the syntax. ESLint's offsets leave out a byte-order mark, and so does `source`. */
export interface LintedFile {
  filename: string;
  source: string;
  reading: Reading;
  lowered: Rendered;
}

/** Gives nothing for a file without the syntax, even a broken one: that is for its own parser to report. */
export function lintedFile(source: string, filename: string): LintedFile | PlacedError | undefined {
  if (!mayUseSyntax(source)) return undefined;
  try {
    const reading = read(source, filename);
    if (reading.analysis.forms.length === 0) return undefined;
    return { filename, source, reading, lowered: lowerReading(source, filename, reading, "lint") };
  } catch (error) {
    if (!isPlacedError(error)) throw error;
    return isOurs(error) || usesSyntax(source, filename) ? error : undefined;
  }
}

/** By file name, from `preprocess` to `postprocess`. The rule looks here for the source of the text it is given. */
export const filesInProgress = new Map<string, LintedFile | PlacedError>();
