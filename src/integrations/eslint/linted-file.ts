import { isLocatedError, type Lowered, type LocatedError } from "../../text/index.ts";
import { lowerAnalyzed, analyzeFile, type AnalyzedFile } from "../../text/tree.ts";
import { directivesIn, type Directive } from "./directives.ts";
import { withProbe } from "./probe.ts";

/** A file with the syntax. ESLint's offsets leave out a byte-order mark, and so does `source`. */
export interface LintedFile {
  filename: string;
  source: string;
  analyzed: AnalyzedFile;
  directives: Directive[];
  lowered: Lowered;
  /** The fixes of our own rules, serialized. Their ranges are in the source already: see fixes.ts. */
  fixesOfSource: Set<string>;
}

/**
 * Analyzes and lowers a file for ESLint, and returns the error if it does not compile. Returns `undefined` for a plain
 * file, even a broken one, since its own parser should report that.
 */
export function lintedFile(source: string, filename: string): LintedFile | LocatedError | undefined {
  try {
    const analyzed = analyzeFile(source, filename);
    if (!analyzed) return undefined;
    const directives = directivesIn(analyzed.source);
    const withoutProbe = lowerAnalyzed(analyzed, "lint");
    const lowered = directives.length > 0 ? withProbe(withoutProbe) : withoutProbe;
    return { filename, source, analyzed, directives, lowered, fixesOfSource: new Set() };
  } catch (error) {
    if (!isLocatedError(error)) throw error;
    return error;
  }
}

/** Holds each of our files by name, from `preprocess` to `postprocess`. Our rules get the source from here. */
export const filesInProgress = new Map<string, LintedFile | LocatedError>();
