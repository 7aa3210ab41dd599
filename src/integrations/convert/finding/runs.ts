// Splits a series into its *runs*: the parts for which a block would be dense. Guards outside any run stay as they are.
import type { SourceText } from "../../../text/tree.ts";
import { isShortStretch } from "./density.ts";
import { hasDenseExtent } from "./extent.ts";
import type { Guard } from "./guards.ts";
import { withGuards, type Series } from "./series.ts";

/** Bounds the search for runs among guards that are not dense as a whole, so that its time is linear. */
const MAX_SEARCHED_GUARDS = 12;

/** Returns a series for each run of at least `minChecks` guards, in source order. */
export function denseRunsOf(source: SourceText, series: Series, minChecks: number): Series[] {
  // A guard that joins a block only makes that block shorter.
  if (series.joinsBlock) return [series];

  function longestRunAtStartOf(guards: Guard[]): Series | undefined {
    for (let count = guards.length; count >= minChecks; count--) {
      const run = withGuards(series, guards.slice(0, count));
      if (hasDenseExtent(source, run)) return run;
    }
    return undefined;
  }

  // A step whose variable is used far below needs a long block. The guards before and after it may still form a run.
  function searchRuns(guards: Guard[]): Series[] {
    const runs: Series[] = [];
    for (let index = 0; index < guards.length;) {
      const run = longestRunAtStartOf(guards.slice(index, index + MAX_SEARCHED_GUARDS));
      if (run) runs.push(run);
      index += run?.guards.length ?? 1;
    }
    return runs;
  }

  const clusters = splitAtLongStretches(source, series.guards).filter(({ length }) => length >= minChecks);
  return clusters.flatMap((guards) => {
    const whole = withGuards(series, guards);
    return hasDenseExtent(source, whole) ? [whole] : searchRuns(guards);
  });
}

function splitAtLongStretches(source: SourceText, guards: Guard[]): Guard[][] {
  const clusters: Guard[][] = [];
  for (const [index, guard] of guards.entries()) {
    const previous = guards[index - 1];
    const isClose = previous && isShortStretch(source, previous.path.node.end!, guard.path.node.start!);
    if (isClose) clusters.at(-1)!.push(guard);
    else clusters.push([guard]);
  }
  return clusters;
}
