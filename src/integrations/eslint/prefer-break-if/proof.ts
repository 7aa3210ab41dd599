// Finds for each series a conversion that is proven. They are tried together, since each try reads the whole file.
import type { Series } from "./series.ts";
import type { Conversion } from "./write.ts";

/** Names those of a batch that may be wrong: none if the batch is right, and nothing if it cannot tell which. */
export type Judge = (batch: Conversion[]) => Conversion[] | undefined;

/** These bound the number of tries in a file. What they leave out is reported without a fix. */
const MOST_ROUNDS = 8;
const MOST_RETRIED = 8;
const MOST_SPLITS = 5;

/** `candidates` has the conversions of each series, the best first. */
export function provenOf(candidates: Iterator<Conversion>[], judges: Judge[]): Map<Series, Conversion> {
  const proven = new Map<Series, Conversion>();
  const rest = new Map<Conversion, Iterator<Conversion>>();
  const nextOf = (others: Iterator<Conversion>): Conversion[] => {
    const next = others.next();
    if (!next.done) rest.set(next.value, others);
    return next.done ? [] : [next.value];
  };

  let waiting = candidates.flatMap(nextOf);
  for (let round = 0; round < MOST_ROUNDS && waiting.length > 0; round++) {
    const [batch, later]: [Conversion[], Conversion[]] = [[], []];
    for (const one of waiting.sort((a, b) => a.start - b.start))
      ((batch.at(-1)?.end ?? -1) < one.start ? batch : later).push(one);
    for (const one of judges.reduce((some, judge) => passing(some, judge), batch)) proven.set(one.series, one);
    waiting = [...later, ...batch.flatMap((one) => (proven.has(one.series) ? [] : nextOf(rest.get(one)!)))];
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
