// Lists the ways to write a series as a block, for proof.ts to try.
import type { SourceText } from "../../../text/tree.ts";
import { candidateExtents } from "../finding/extent.ts";
import { variantsOf, type Series } from "../finding/series.ts";
import type { Reason } from "../reasons.ts";
import type { Conversion } from "./conversion.ts";
import { removingTemporaries } from "./temporaries.ts";
import { writeConversion } from "./write.ts";

/** Yields the conversions, the best first. For one that cannot be written, it yields the reason. */
export function* candidatesOf(
  source: SourceText,
  filename: string,
  series: Series,
  minChecks: number,
): Generator<Conversion | Reason, void> {
  for (const variant of variantsOf(series, minChecks)) {
    const extents = candidateExtents(source, variant);
    if (extents.length === 0) yield "placement";
    // Keeping the temporaries is the fallback.
    const alternatives = [removingTemporaries(source, filename, variant), variant].filter((one) => one !== undefined);
    for (const alternative of alternatives) {
      for (const extent of extents) yield writeConversion(source, filename, alternative, extent);
    }
  }
}
