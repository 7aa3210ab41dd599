// For each series of equal guards, finds a conversion to a block that passes all verifiers. Conversions are verified in
// batches, since each verification reads the whole file.
import type { Series } from "../finding/series.ts";
import type { Conversion } from "../writing/write.ts";

/**
 * Returns the conversions that may be at fault: `[]` if all pass, `undefined` if one fails and we cannot tell which.
 */
export type ConversionVerifier = (batch: Conversion[]) => Conversion[] | undefined;

/** The conversion to try next for a series. */
interface Proposal {
  series: Series;
  conversion: Conversion;
  /** The conversions to try if this one fails. */
  fallbacks: Iterator<Conversion, void>;
}

// These bound the number of verifications in a file. A series that they leave unproven is reported without a fix.
const MAX_PROOF_ROUNDS = 8;
const MAX_RETRIED_SUSPECTS = 8;
const MAX_BATCH_SPLITS = 5;

/** `candidatesFor` yields the conversions of a series, the best first. The result lacks a series if none has passed. */
export function proveConversions(
  allSeries: Series[],
  candidatesFor: (series: Series) => Iterator<Conversion, void>,
  verifiers: ConversionVerifier[],
): Map<Series, Conversion> {
  const proven = new Map<Series, Conversion>();
  let pending: Proposal[] = [];
  function proposeNext(series: Series, candidates: Iterator<Conversion, void>): void {
    const { value: conversion } = candidates.next();
    if (conversion) pending.push({ series, conversion, fallbacks: candidates });
  }

  for (const series of allSeries) proposeNext(series, candidatesFor(series));
  for (let round = 0; round < MAX_PROOF_ROUNDS && pending.length > 0; round++) {
    const { batch, deferred } = pickBatch(pending);
    let passing = batch.map(({ conversion }) => conversion);
    for (const verify of verifiers) passing = keepPassing(passing, verify);
    const passed = new Set(passing);

    pending = deferred;
    for (const { series, conversion, fallbacks } of batch) {
      if (passed.has(conversion)) proven.set(series, conversion);
      else proposeNext(series, fallbacks);
    }
  }
  return proven;
}

/** Picks proposals that neither overlap nor touch, in source order. The deferred ones must wait for a later round. */
function pickBatch(proposals: Proposal[]): { batch: Proposal[]; deferred: Proposal[] } {
  const batch: Proposal[] = [];
  const deferred: Proposal[] = [];
  for (const proposal of proposals.toSorted((a, b) => a.conversion.start - b.conversion.start)) {
    const batchEnd = batch.at(-1)?.conversion.end ?? -1;
    if (proposal.conversion.start <= batchEnd) deferred.push(proposal);
    else batch.push(proposal);
  }
  return { batch, deferred };
}

/** Returns the conversions that pass, in source order. A batch that fails is split, and its parts are tried again. */
function keepPassing(batch: Conversion[], verify: ConversionVerifier, splitsLeft = MAX_BATCH_SPLITS): Conversion[] {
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
