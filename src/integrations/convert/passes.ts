// Converts many files at once, for `break-if convert`. A *pass* applies conversions that do not overlap. The files that
// it has changed get another, until nothing is left to convert, so a second run of the command changes nothing.
import { groupBy } from "../../collections.ts";
import type { FileInProgress } from "./file-in-progress.ts";
import { allVerifiers, behaviourVerifiers, findingsIn, type TypeSource } from "./findings.ts";
import { ConvertedSource } from "./proving/converted-source.ts";
import { withoutOverlaps, type Finding, type Verifier } from "./proving/proof.ts";
import { createTypingFinder, openCompilerFor } from "./types/settings.ts";
import { suspectsByTypes } from "./types/type-comparison.ts";
import { TypedProject } from "./types/typed-project.ts";
import type { Conversion } from "./writing/conversion.ts";

/** Is called before each piece of work, with what that is and how many of its kind are done. */
export type ReportProgress = (activity: string, doneCount: number, totalCount: number) => void;

/** What one pass would do to one file. */
interface FilePlan {
  file: FileInProgress;
  findings: Finding[];
  edited: ConvertedSource;
}

export function convertInPasses(files: FileInProgress[], reportProgress: ReportProgress): void {
  const typingOf = createTypingFinder();
  const filesByTyping = groupBy(
    files.filter(({ survey }) => survey),
    ({ path, text }) => typingOf(path, text),
  );
  for (const [typing, group] of filesByTyping) {
    for (let open = group; open.length > 0; open = open.filter(({ survey }) => survey)) {
      const compiler = typeof typing === "object" ? openCompilerFor(open[0]!.path, typing) : undefined;
      try {
        const paths = open.map(({ path }) => path);
        const unsaved = new Map(files.map(({ path, text }) => [path, text]));
        const withoutCompiler = typeof typing === "object" ? "noTypeScript" : typing;
        const types = compiler ? new TypedProject(compiler, paths, unsaved) : withoutCompiler;
        for (const { file, findings, edited } of planPass(open, types, reportProgress)) file.advance(edited, findings);
      } finally {
        compiler?.close();
      }
    }
  }
}

/**
 * A program for each file would take quadratic time, so one program checks the types of all. But a wrong type in one
 * file can spread to those that import it. So a file that fails there is planned again, with the others unconverted.
 */
function planPass(files: FileInProgress[], types: TypeSource, reportProgress: ReportProgress): FilePlan[] {
  const plans = files.map((file, index) => {
    reportProgress("Converting", index, files.length);
    return planFile(file, behaviourVerifiers(file.survey!, types));
  });
  const changing = plans.filter(({ edited }) => edited.conversions.length > 0);
  if (typeof types !== "object" || changing.length === 0) return plans;

  reportProgress("Comparing types", 0, changing.length);
  const after = types.after(new Map(changing.map(({ file, edited }) => [file.path, edited.text])));
  const failing = changing.filter(({ file: { path }, edited }, index) => {
    reportProgress("Comparing types", index, changing.length);
    return suspectsByTypes(types.before(path), after(path), edited)?.length !== 0;
  });
  const retried = failing.map(({ file }, index) => {
    reportProgress("Trying other blocks", index, failing.length);
    return planFile(file, allVerifiers(file.survey!, types));
  });
  const discarded = new Set(failing);
  return [...plans.filter((plan) => !discarded.has(plan)), ...retried];
}

function planFile(file: FileInProgress, verifiers: Verifier[]): FilePlan {
  const remembering = verifiers.map(rememberingLastPass);
  const findings = findingsIn(file.survey!, remembering);
  const proven = withoutOverlaps(findings.flatMap(({ conversion }) => conversion ?? []));

  // These may have passed in different batches, but it is this very text that will be saved.
  const passes = (batch: Conversion[]): boolean =>
    batch.length === 0 || remembering.every(({ suspectsIn }) => suspectsIn(batch)?.length === 0);
  const batch = [proven, proven.slice(0, 1)].find(passes);
  if (!batch) throw new Error(`${file.path}: a block has failed its last check. Please report this as a bug.`);
  return { file, findings, edited: new ConvertedSource(file.text, batch) };
}

/** Returns a verifier that does not verify the same batch twice in a row. */
function rememberingLastPass({ reason, suspectsIn }: Verifier): Verifier {
  let passed: Conversion[] = [];
  return {
    reason,
    suspectsIn(batch) {
      if (batch.length === passed.length && batch.every((conversion, index) => conversion === passed[index])) return [];
      const suspects = suspectsIn(batch);
      if (suspects?.length === 0) passed = batch;
      return suspects;
    },
  };
}
