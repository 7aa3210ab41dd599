// Converts many files at once, for `break-if convert`. A *pass* applies conversions that do not overlap. The files that
// it has changed get another, until nothing is left to convert, so a second run of the command changes nothing.
import { groupBy } from "../../collections.ts";
import type { FileInProgress } from "./file-in-progress.ts";
import { ConvertedSource } from "./proving/converted-source.ts";
import { withoutOverlaps, type SeriesOutcome, type Verifier } from "./proving/proof.ts";
import { allVerifiers, behaviourVerifiers } from "./proving/verifiers.ts";
import { outcomesOf } from "./survey.ts";
import { suspectsByTypes } from "./types/type-comparison.ts";
import type { TypedProject } from "./types/typed-project.ts";
import { createTypingFinder, openCheckingCompiler, withTypes, type Types } from "./types/typing.ts";
import type { Conversion } from "./writing/conversion.ts";

/** The converter calls this before it works on a file. `activity` is a word for the user, such as "Converting". */
export type ReportProgress = (activity: string, doneCount: number, totalCount: number) => void;

/** What one pass would do to one file. */
interface FilePlan {
  file: FileInProgress;
  outcomes: SeriesOutcome[];
  edited: ConvertedSource;
}

const unfinishedOf = (files: FileInProgress[]): FileInProgress[] => files.filter(({ survey }) => survey);

export function convertInPasses(files: FileInProgress[], reportProgress: ReportProgress): void {
  const typingOf = createTypingFinder();
  const filesByPath = new Map(files.map((file) => [file.path, file]));
  const unsavedTextOf = (path: string): string | undefined => filesByPath.get(path)?.text;

  const groups = groupBy(unfinishedOf(files), ({ path, text }) => JSON.stringify(typingOf(path, text)));
  for (const group of groups.values()) {
    const typing = typingOf(group[0]!.path, group[0]!.text);
    for (let unfinished = group; unfinished.length > 0; unfinished = unfinishedOf(unfinished)) {
      const input = { paths: unfinished.map(({ path }) => path), unsavedTextOf, loadsAllFiles: true };
      const plans = withTypes(typing, input, openCheckingCompiler, (types) =>
        planPass(unfinished, types, reportProgress),
      );
      for (const { file, outcomes, edited } of plans) file.advance(edited, outcomes);
    }
  }
}

/**
 * A program for each file would take quadratic time, so one program compares the types of all. But a wrong type in one
 * file can spread to those that import it. So a file that fails there is planned again, with the others unconverted.
 */
function planPass(files: FileInProgress[], types: Types, reportProgress: ReportProgress): FilePlan[] {
  const plans = new Map<FileInProgress, FilePlan>();
  for (const [index, file] of files.entries()) {
    reportProgress("Converting", index, files.length);
    plans.set(file, planFile(file, behaviourVerifiers(file.survey!, types)));
  }

  const replanned = new Set<FileInProgress>();
  while (types.kind === "checked") {
    const failing = filesWithOtherTypes([...plans.values()], types.project, reportProgress);
    if (failing.length === 0) break;
    for (const [index, file] of failing.entries()) {
      reportProgress("Trying other blocks", index, failing.length);
      // Blocks that keep the types alone, but not beside the other files' blocks, are left.
      const typesNow: Types = replanned.has(file) ? { kind: "refused", reason: "types" } : types;
      plans.set(file, planFile(file, allVerifiers(file.survey!, typesNow)));
      replanned.add(file);
    }
  }
  return [...plans.values()];
}

/** Returns the files whose types or errors change once all the plans are carried out. */
function filesWithOtherTypes(
  plans: FilePlan[],
  project: TypedProject,
  reportProgress: ReportProgress,
): FileInProgress[] {
  const changing = plans.filter(({ edited }) => edited.conversions.length > 0);
  if (changing.length === 0) return [];
  reportProgress("Comparing types", 0, changing.length);
  const checkEdited = project.withSources(new Map(changing.map(({ file, edited }) => [file.path, edited.text])));
  const failing = changing.filter(({ file: { path }, edited }, index) => {
    reportProgress("Comparing types", index, changing.length);
    return !isCleared(suspectsByTypes(project.check(path), checkEdited(path), edited));
  });
  return failing.map(({ file }) => file);
}

const isCleared = (suspects: Conversion[] | undefined): boolean => suspects?.length === 0;

function planFile(file: FileInProgress, givenVerifiers: Verifier[]): FilePlan {
  const verifiers = givenVerifiers.map(skippingRepeatedBatch);
  const outcomes = outcomesOf(file.survey!, verifiers);
  const proven = withoutOverlaps(outcomes.flatMap(({ conversion }) => conversion ?? []));

  // The conversions may have been proven in different batches, but it is this very text that will be saved.
  const isVerified = (batch: Conversion[]): boolean =>
    batch.length === 0 || verifiers.every(({ suspectsIn }) => isCleared(suspectsIn(batch)));
  const batch = [proven, proven.slice(0, 1)].find(isVerified);
  if (!batch) {
    throw new Error(`${file.path}: a block has failed its last check. Please report this, and exclude the file.`);
  }
  return { file, outcomes, edited: new ConvertedSource(file.text, batch) };
}

/** Returns a verifier that does not verify again the batch that it has accepted last. */
function skippingRepeatedBatch({ reason, suspectsIn }: Verifier): Verifier {
  let lastAccepted: Conversion[] = [];
  const isRepeated = (batch: Conversion[]): boolean =>
    batch.length === lastAccepted.length && batch.every((conversion, index) => conversion === lastAccepted[index]);
  return {
    reason,
    suspectsIn(batch) {
      const suspects = isRepeated(batch) ? [] : suspectsIn(batch);
      if (isCleared(suspects)) lastAccepted = batch;
      return suspects;
    },
  };
}
