// Type-checks ejected files and their projects, and tells which errors ejecting has caused. For that it compares with
// the baseline: the errors that `break-if check` reports before ejecting.
import { tryReadText } from "../../../hosts/files.ts";
import type { Lowered, Span } from "../../../text/index.ts";
import { checkedFile, mayBeChecked, type CheckedFile, type CheckerDiagnostic } from "../checked-file.ts";
import type { Diagnose } from "../diagnose.ts";

/** An error that tsc reports after ejecting. It may be in a file that is not ejected itself. */
export interface EjectedError extends CheckerDiagnostic {
  path: string;
  /** Whether the baseline lacks this error. */
  isNew: boolean;
}

export class EjectionChecker {
  readonly #checkedFiles = new Map<string, CheckedFile | undefined>();
  /** The baseline errors by path. In our files, their offsets are in the text that is lowered for the checker. */
  readonly #baseline = new Map<string, CheckerDiagnostic[]>();

  /** `sources` has the files that are being ejected, by path. */
  constructor(
    private readonly diagnose: Diagnose,
    private readonly sources: Map<string, { source: string }>,
  ) {}

  /** Returns all type errors, new or not, with the `ejected` texts in place. `onlyPaths` limits the files to check. */
  findErrors(ejected: Map<string, Lowered>, onlyPaths?: string[]): EjectedError[] {
    const errorsByPath = this.diagnose((path) => ejected.get(path)?.code ?? this.#baselineTextOf(path), onlyPaths);
    this.#loadBaseline([...errorsByPath.keys()]);
    return [...errorsByPath].flatMap(([path, errors]) => {
      const isInBaseline = this.#createBaselineTest(path, ejected.get(path));
      return errors.map((error) => ({ ...error, path, isNew: !isInBaseline(error) }));
    });
  }

  #loadBaseline(paths: string[]): void {
    const missing = paths.filter((path) => !this.#baseline.has(path));
    if (missing.length === 0) return;
    const errorsByPath = this.diagnose((path) => this.#baselineTextOf(path), missing);
    for (const path of missing) this.#baseline.set(path, errorsByPath.get(path) ?? []);
  }

  /** Returns a test for whether the baseline has an error. `ejected` is `undefined` if the file is not ejected. */
  #createBaselineTest(path: string, ejected: Lowered | undefined): (error: CheckerDiagnostic) => boolean {
    const baseline = this.#baseline.get(path)!;
    // The file has the same text in both runs, so the offsets can be compared directly.
    if (!ejected) return (error) => baseline.some(({ code, start }) => code === error.code && start === error.start);

    // The two texts differ, so both errors are mapped to the source.
    const file = this.#checkedFileAt(path);
    const mappedBaseline = file?.mapDiagnostics(baseline, (error) => error, /* isSyntaxError */ false) ?? [];
    return (error) => {
      // `check` may have moved the error to its step, or merged its copies, so any of these spans may match.
      const sourceSpans = [
        ejected.stepCheckedAt(error.start),
        ejected.toSource.span(error),
        ejected.toSource.span(error, /* coversStatements */ true),
      ].filter((span) => span !== undefined);
      return mappedBaseline.some(
        ([{ code }, baselineSpan]) =>
          code === error.code && sourceSpans.some((span) => overlapOrStartTogether(span, baselineSpan)),
      );
    };
  }

  /** Returns the text that `check` gives TypeScript for one of our files, or `undefined` for a plain file. */
  #baselineTextOf(path: string): string | undefined {
    return this.#checkedFileAt(path)?.lowered.code;
  }

  #checkedFileAt(path: string): CheckedFile | undefined {
    if (!mayBeChecked(path)) return undefined;
    if (!this.#checkedFiles.has(path)) {
      const source = this.sources.get(path)?.source ?? tryReadText(path) ?? "";
      this.#checkedFiles.set(path, checkedFile(source, path));
    }
    return this.#checkedFiles.get(path);
  }
}

/** An empty span overlaps nothing at its own start, hence the first test. */
function overlapOrStartTogether(a: Span, b: Span): boolean {
  return a.start === b.start || (a.start < b.end && b.start < a.end);
}
