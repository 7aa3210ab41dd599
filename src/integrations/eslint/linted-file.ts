import { isPlacedError, type Lowered, type PlacedError } from "../../text/index.ts";
import { lowerReading, read, type Reading } from "../../text/tree.ts";
import { directivesIn, type Directive } from "./directives.ts";
import { withProbe } from "./probe.ts";

/** A file with the syntax. ESLint's offsets leave out a byte-order mark, and so does `source`. */
export interface LintedFile {
  filename: string;
  source: string;
  reading: Reading;
  directives: Directive[];
  lowered: Lowered;
  /** See `fixOfSource`. */
  fixesOfSource: Set<string>;
}

/** Gives nothing for a file without the syntax, even a broken one: that is for its own parser to report. */
export function lintedFile(source: string, filename: string): LintedFile | PlacedError | undefined {
  try {
    const reading = read(source, filename);
    if (!reading) return undefined;
    const [directives, plain] = [directivesIn(reading.source), lowerReading(reading, "lint")];
    const lowered = directives.length > 0 ? withProbe(plain) : plain;
    return { filename, source, reading, directives, lowered, fixesOfSource: new Set() };
  } catch (error) {
    if (!isPlacedError(error)) throw error;
    return error;
  }
}

/** By file name, from `preprocess` to `postprocess`. The rule looks here for the source of the text it is given. */
export const filesInProgress = new Map<string, LintedFile | PlacedError>();
