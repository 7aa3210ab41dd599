// Finds for each series a conversion that is proven. They are tried together, since each try reads the whole file.
import type { Series } from "./series.ts";
import type { Conversion } from "./write.ts";

/** Names those of a batch that may be wrong: none if the batch is right, and nothing if it cannot tell which. */
export type Judge = (batch: Conversion[]) => Conversion[] | undefined;

interface Proposal {
  series: Series;
  conversion: Conversion;
  rest: Iterator<Conversion, void>;
}

/** These bound the number of tries in a file. What they leave out is reported without a fix. */
const MOST_ROUNDS = 8;
const MOST_RETRIED = 8;
const MOST_SPLITS = 5;

/** `candidatesFor` gives the conversions of a series, the best first. */
export function provenOf(
  all: Series[],
  candidatesFor: (series: Series) => Iterator<Conversion, void>,
  judges: Judge[],
): Map<Series, Conversion> {
  const proven = new Map<Series, Conversion>();
  const advanced = (series: Series, rest: Iterator<Conversion, void>): Proposal[] => {
    const { value: conversion } = rest.next();
    return conversion ? [{ series, conversion, rest }] : [];
  };

  let waiting = all.flatMap((series) => advanced(series, candidatesFor(series)));
  for (let round = 0; round < MOST_ROUNDS && waiting.length > 0; round++) {
    const [batch, later]: [Proposal[], Proposal[]] = [[], []];
    for (const one of waiting.sort((a, b) => a.conversion.start - b.conversion.start)) {
      const overlaps = one.conversion.start <= (batch.at(-1)?.conversion.end ?? -1);
      (overlaps ? later : batch).push(one);
    }
    const conversions = batch.map(({ conversion }) => conversion);
    const passed = new Set(judges.reduce((some, judge) => passing(some, judge), conversions));
    for (const { series, conversion } of batch) if (passed.has(conversion)) proven.set(series, conversion);
    waiting = [...later, ...batch.flatMap(({ series, rest }) => (proven.has(series) ? [] : advanced(series, rest)))];
  }
  return proven;
}

function passing(batch: Conversion[], judge: Judge, splitsLeft = MOST_SPLITS): Conversion[] {
  const named = batch.length > 0 ? judge(batch) : [];
  if (named?.length === 0) return batch;
  if (batch.length === 1 || splitsLeft === 0) return [];

  const suspects = new Set(named);
  // A suspect may only have shared a function with the culprit, or have called it.
  const alone = suspects.size > 1 && suspects.size <= MOST_RETRIED ? [...suspects].map((one) => [one]) : [];
  const half = batch.length >> 1;
  const parts = named
    ? [batch.filter((one) => !suspects.has(one)), ...alone]
    : [batch.slice(0, half), batch.slice(half)];
  return parts.flatMap((part) => passing(part, judge, splitsLeft - 1)).sort((a, b) => a.start - b.start);
}
