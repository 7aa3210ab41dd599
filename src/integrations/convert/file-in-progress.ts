import { furthestError, type LocatedError } from "../../text/index.ts";
import { analyzeFile, readPlain } from "../../text/tree.ts";
import type { ConvertedSource } from "./proving/converted-source.ts";
import type { SeriesOutcome } from "./proving/proof.ts";
import type { Reason } from "./reasons.ts";
import { surveyFile, type SurveyedFile } from "./survey.ts";

export interface LeftSeries {
  /** Where its first guard starts in the file's latest text. */
  offset: number;
  guardCount: number;
  reason: Reason;
}

/** A file on its way through `break-if convert`. passes.ts says what a pass is. */
export class FileInProgress {
  /** The series of the latest text. This is dropped once the file is finished, since it holds the syntax tree. */
  survey: SurveyedFile | undefined;
  text: string;
  blockCount = 0;
  guardCount = 0;
  sparseCount = 0;
  left: LeftSeries[] = [];
  /** Each leads from an offset after a pass to the offset before it. The latest comes first. */
  readonly #toEarlierOffsets: ((offset: number) => number)[] = [];

  /**
   * `path` is absolute, and has forward slashes.
   *
   * @throws {LocatedError} if the file has a syntax error.
   */
  constructor(
    readonly path: string,
    readonly original: string,
    private readonly minChecks: number,
  ) {
    this.text = original;
    this.#read();
  }

  #read(): void {
    const analyzed = analyzeFile(this.text, this.path);
    const errors: LocatedError[] = [];
    const source = analyzed?.source ?? readPlain(this.text, this.path, errors);
    if (!source) throw furthestError(errors) ?? new Error("cannot be parsed.");
    const survey = surveyFile(this.path, source, analyzed, this.minChecks);
    this.sparseCount = survey.sparseCount;
    this.survey = survey.series.length > 0 ? survey : undefined;
  }

  /** Takes the text of a pass. If that converts nothing, the file is finished, and its `outcomes` are what is left. */
  advance(edited: ConvertedSource, outcomes: SeriesOutcome[]): void {
    if (edited.conversions.length === 0) {
      this.survey = undefined;
      this.left = outcomes.map(({ series: { guards }, reason }) => ({
        offset: guards[0].path.node.start!,
        guardCount: guards.length,
        reason,
      }));
      return;
    }
    for (const { series } of edited.conversions) {
      if (!series.joinsBlock) this.blockCount++;
      this.guardCount += series.guards.length;
    }
    this.#toEarlierOffsets.unshift((offset) => edited.toSourceOffset(offset) ?? edited.conversionAt(offset)!.start);
    this.text = edited.text;
    this.#read();
  }

  /** Maps an offset of the latest text to the original. New text maps to the start of its block. */
  toOriginalOffset(offset: number): number {
    return this.#toEarlierOffsets.reduce((later, toEarlier) => toEarlier(later), offset);
  }
}
