// Finds the blocks that get new type errors once they are ejected, and the `Workaround` that helps each.
import { lower, withCodeFrame, type Lowered, type Workaround, type Span } from "../../../text/index.ts";
import { displayName } from "../../shared/paths.ts";
import type { EjectedError, EjectionChecker } from "./ejection-checker.ts";

/** A `break if` block: its file, and its span in the source. */
interface BlockLocation extends Span {
  path: string;
}

/** The files as they are ejected with some workarounds, and the errors that tsc then reports. */
export interface EjectionAttempt {
  workarounds: Map<BlockLocation, Workaround[]>;
  /** The keys are paths. */
  texts: Map<string, Lowered>;
  errors: EjectedError[];
}

/** The least harmful to readability comes first. `braces` is not tried, as it serves only a failed verification. */
const WORKAROUNDS_IN_ORDER: Workaround[] = ["tuple", "label", "cast"];

/** We cannot put a `@ts-expect-error` into a file that is not ejected, so an error there outweighs all others. */
const COST_OF_ERROR_IN_OTHER_FILE = 1e6;

/** `ejected` has the files without any workaround, by path. Returns the best attempt, which may still have errors. */
export function findWorkarounds(checker: EjectionChecker, ejected: Map<string, Lowered>): EjectionAttempt {
  const search = new WorkaroundSearch(checker, ejected);
  for (const workaround of WORKAROUNDS_IN_ORDER) search.tryOnSuspects(workaround);
  for (const workaround of WORKAROUNDS_IN_ORDER) search.bisect(workaround, search.blocks);
  return search.best;
}

class WorkaroundSearch {
  /** All blocks of all ejected files. */
  readonly blocks: BlockLocation[] = [];
  best: EjectionAttempt;

  constructor(
    private readonly checker: EjectionChecker,
    private readonly ejected: Map<string, Lowered>,
  ) {
    for (const [path, { extents }] of ejected) {
      for (const { kind, start, end } of extents) {
        if (kind === "breakIf") this.blocks.push({ path, start, end });
      }
    }
    this.best = { workarounds: new Map(), texts: ejected, errors: checker.findErrors(ejected) };
  }

  /**
   * Tries the workaround on all blocks that are suspected of a new error, and keeps it where it leaves fewer errors.
   * Most errors are in the block that causes them, so one run of the checker can judge all those blocks.
   */
  tryOnSuspects(workaround: Workaround): void {
    const suspectsBefore = this.#suspectsOf(this.best);
    if (suspectsBefore.length === 0) return;
    const blocks = [...new Set(suspectsBefore)];
    const attempt = this.#attempt(workaround, blocks);
    const suspectsAfter = this.#suspectsOf(attempt);
    const improved = blocks.filter((block) => hasFewer(suspectsAfter, suspectsBefore, (suspect) => suspect === block));
    if (improved.length === 0) return;
    this.best = improved.length === blocks.length ? attempt : this.#attempt(workaround, improved);
  }

  /**
   * Handles the errors that are far from their cause, as after a changed return type. If the workaround on all of
   * `blocks` removes an error, this halves them until it finds the single blocks that need it.
   */
  bisect(workaround: Workaround, blocks: BlockLocation[]): void {
    if (blocks.length === 0 || !this.#removesSomeError(workaround, blocks)) return;
    if (blocks.length > 1) {
      const middle = Math.floor(blocks.length / 2);
      this.bisect(workaround, blocks.slice(0, middle));
      this.bisect(workaround, blocks.slice(middle));
      return;
    }
    // All files are checked this time, since the workaround may cause errors elsewhere.
    const attempt = this.#attempt(workaround, blocks);
    if (this.#costOf(attempt) < this.#costOf(this.best)) this.best = attempt;
  }

  /** Whether some file has fewer new errors of some code with the workaround. It checks only files with new errors. */
  #removesSomeError(workaround: Workaround, blocks: BlockLocation[]): boolean {
    const errorsBefore = newErrorsOf(this.best);
    if (errorsBefore.length === 0) return false;
    const pathsWithErrors = [...new Set(errorsBefore.map(({ path }) => path))];
    const errorsAfter = newErrorsOf(this.#attempt(workaround, blocks, pathsWithErrors));
    return errorsBefore.some(({ path, code }) =>
      hasFewer(errorsAfter, errorsBefore, (error) => error.path === path && error.code === code),
    );
  }

  /**
   * Returns a new attempt: `best`, with the workaround added to `blocks`. With `onlyPaths`, its `errors` may cover only
   * those files, so it must not become `best`.
   */
  #attempt(workaround: Workaround, blocks: BlockLocation[], onlyPaths?: string[]): EjectionAttempt {
    const { best } = this;
    const workarounds = new Map(best.workarounds);
    for (const block of blocks) workarounds.set(block, [...(workarounds.get(block) ?? []), workaround]);

    const texts = new Map(best.texts);
    const paths = [...new Set(blocks.map((block) => block.path))];
    for (const path of paths) texts.set(path, this.#ejectAgain(path, workarounds));

    const isUnchanged = paths.every((path) => texts.get(path)!.code === best.texts.get(path)!.code);
    return { workarounds, texts, errors: isUnchanged ? best.errors : this.checker.findErrors(texts, onlyPaths) };
  }

  #ejectAgain(path: string, workarounds: EjectionAttempt["workarounds"]): Lowered {
    const byBlockStart = new Map<number, Workaround[]>();
    for (const [block, blockWorkarounds] of workarounds) {
      if (block.path === path) byBlockStart.set(block.start, blockWorkarounds);
    }
    const { source } = this.ejected.get(path)!;
    return withCodeFrame(source, displayName(path), () => lower(source, path, "eject", byBlockStart)!);
  }

  /** Returns, for each new error, the block of the last check before that error. A block may be listed repeatedly. */
  #suspectsOf(attempt: EjectionAttempt): BlockLocation[] {
    return newErrorsOf(attempt)
      .map((error) => this.#blockOfCheckBefore(error, attempt.texts.get(error.path)))
      .filter((block) => block !== undefined);
  }

  /** `ejectedFile` is `undefined` if the error is in a file that is not ejected. */
  #blockOfCheckBefore({ path, start }: EjectedError, ejectedFile: Lowered | undefined): BlockLocation | undefined {
    if (!ejectedFile) return undefined;
    const checkStart = ejectedFile.generatedStatementUpTo(start);
    if (checkStart === undefined) return undefined;
    const sourceOffset = ejectedFile.toSource.origin(checkStart, "start");
    if (sourceOffset === undefined) return undefined;
    // Of nested blocks, the last one is the innermost.
    return this.blocks.findLast(
      (block) => block.path === path && block.start <= sourceOffset && sourceOffset < block.end,
    );
  }

  #costOf(attempt: EjectionAttempt): number {
    let cost = 0;
    for (const { path } of newErrorsOf(attempt)) cost += this.ejected.has(path) ? 1 : COST_OF_ERROR_IN_OTHER_FILE;
    return cost;
  }
}

function newErrorsOf({ errors }: EjectionAttempt): EjectedError[] {
  return errors.filter(({ isNew }) => isNew);
}

/** Whether fewer items match in `after` than in `before`. */
function hasFewer<T>(after: T[], before: T[], matches: (item: T) => boolean): boolean {
  return after.filter(matches).length < before.filter(matches).length;
}
