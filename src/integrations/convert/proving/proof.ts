// For each series of equal guards, finds a conversion to a block that passes all verifiers. Conversions are verified in
// batches, since each verification reads the whole file.
import type { Series } from "../finding/series.ts";
import { furthestReason, type Reason } from "../reasons.ts";
import type { Conversion } from "../writing/conversion.ts";

export interface Verifier {
  /** What the user is told of a conversion that fails. */
  reason: Reason;
  /** Returns the conversions that may be at fault: `[]` if all pass, `undefined` if we cannot tell which fails. */
  suspectsIn: (batch: Conversion[]) => Conversion[] | undefined;
}

export interface SeriesOutcome {
  series: Series;
  /** This is `undefined` if none has passed. */
  conversion?: Conversion;
  /** The furthest reason of the candidates that have failed. It counts only if there is no conversion. */
  reason: Reason;
}

/** The conversion to try next for a series. */
interface Proposal {
  outcome: SeriesOutcome;
  conversion: Conversion;
  /** What to try if this one fails. */
  fallbacks: Iterator<Conversion | Reason, void>;
}

// These bound the number of verifications in a file. A series that they leave unproven gets no conversion.
const MAX_PROOF_ROUNDS = 10;
const MAX_RETRIED_SUSPECTS = 8;
const MAX_BATCH_SPLITS = 5;

/** `candidatesFor` yields the conversions of a series, the best first, or why one cannot be written. */
export function proveConversions(
  allSeries: Series[],
  candidatesFor: (series: Series) => Iterator<Conversion | Reason, void>,
  verifiers: Verifier[],
): SeriesOutcome[] {
  let pending: Proposal[] = [];
  function proposeNext(outcome: SeriesOutcome, fallbacks: Proposal["fallbacks"]): void {
    for (let next = fallbacks.next(); !next.done; next = fallbacks.next()) {
      if (typeof next.value === "object") {
        pending.push({ outcome, conversion: next.value, fallbacks });
        return;
      }
      outcome.reason = furthestReason(outcome.reason, next.value);
    }
  }

  const outcomes = allSeries.map((series): SeriesOutcome => ({ series, reason: "untried" }));
  for (const outcome of outcomes) proposeNext(outcome, candidatesFor(outcome.series));
  for (let round = 0; round < MAX_PROOF_ROUNDS && pending.length > 0; round++) {
    const proposals = new Map(pending.map((proposal) => [proposal.conversion, proposal]));
    const batch = withoutOverlaps([...proposals.keys()]);
    const inBatch = new Set(batch);
    pending = pending.filter(({ conversion }) => !inBatch.has(conversion));

    const failures = failuresIn(batch, verifiers);
    for (const conversion of batch) {
      const { outcome, fallbacks } = proposals.get(conversion)!;
      const reason = failures.get(conversion);
      if (reason) {
        outcome.reason = furthestReason(outcome.reason, reason);
        proposeNext(outcome, fallbacks);
      } else {
        outcome.conversion = conversion;
      }
    }
  }
  return outcomes;
}

/** Picks conversions that neither overlap nor touch, in source order. */
export function withoutOverlaps(conversions: Conversion[]): Conversion[] {
  const batch: Conversion[] = [];
  for (const conversion of conversions.toSorted((a, b) => a.start - b.start)) {
    const batchEnd = batch.at(-1)?.end ?? -1;
    if (conversion.start > batchEnd) batch.push(conversion);
  }
  return batch;
}

/** Returns the reason for each conversion that fails. */
function failuresIn(batch: Conversion[], verifiers: Verifier[]): Map<Conversion, Reason> {
  const failures = new Map<Conversion, Reason>();
  for (const { reason, suspectsIn } of verifiers) {
    const remaining = batch.filter((conversion) => !failures.has(conversion));
    const passing = new Set(keepPassing(remaining, suspectsIn));
    for (const conversion of remaining) {
      if (!passing.has(conversion)) failures.set(conversion, reason);
    }
  }
  return failures;
}

/** Returns the conversions that pass, in source order. A batch that fails is split, and its parts are tried again. */
function keepPassing(batch: Conversion[], verify: Verifier["suspectsIn"], splitsLeft = MAX_BATCH_SPLITS): Conversion[] {
  if (batch.length === 0) return batch;
  const suspects = verify(batch);
  if (suspects?.length === 0) return batch;
  if (batch.length === 1 || splitsLeft === 0) return [];

  const parts = suspects ? splitOffSuspects(batch, new Set(suspects)) : splitInHalves(batch);
  const passing = parts.flatMap((part) => keepPassing(part, verify, splitsLeft - 1));
  return passing.sort((a, b) => a.start - b.start);
}

/** Returns the batch without the suspects, followed by a batch for each suspect that gets a second chance. */
function splitOffSuspects(batch: Conversion[], suspects: Set<Conversion>): Conversion[][] {
  const unsuspected = batch.filter((conversion) => !suspects.has(conversion));
  // One of several suspects may only have shared a function with the conversion at fault, or have called that function.
  const retriesSuspects = suspects.size > 1 && suspects.size <= MAX_RETRIED_SUSPECTS;
  return retriesSuspects ? [unsuspected, ...[...suspects].map((suspect) => [suspect])] : [unsuspected];
}

function splitInHalves(batch: Conversion[]): Conversion[][] {
  const half = Math.floor(batch.length / 2);
  return [batch.slice(0, half), batch.slice(half)];
}
