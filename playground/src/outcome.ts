// The words for how a run ended.
import type { Progress } from "./worker/protocol.ts";

export const TIME_LIMIT_SECONDS = 5;

export interface Outcome {
  /** For the console's heading. */
  state: string;
  /** The console's last entry. Only a success has none. */
  ending?: string;
}

export const NOT_RUN: Outcome = { state: "Not run", ending: "The program was not run." };

const UNFINISHED: Record<Exclude<Progress, "finished">, string> = {
  busy: "it was still computing",
  awaiting: "a top-level await had not settled",
  timers: "a timer was still pending",
};

/** A program that has not finished was stopped. */
export function outcomeOf(progress: Progress, hasFailed: boolean): Outcome {
  const failed = "failed with an uncaught error";
  if (progress === "finished")
    return hasFailed ? { state: "Failed", ending: `The program ${failed}.` } : { state: "Finished" };
  const after = `after ${TIME_LIMIT_SECONDS} s`;
  const stopped = `was stopped ${after}: ${UNFINISHED[progress]}`;
  return hasFailed
    ? { state: `Failed, and stopped ${after}`, ending: `The program ${failed}, and ${stopped}.` }
    : { state: `Stopped ${after}`, ending: `The program ${stopped}.` };
}
