// Ejects a file, and verifies the result. A block that does not come out right keeps its label and its braces.
import { Errors, Locator } from "../syntax/errors.ts";
import { lastAtOrBefore } from "../syntax/lines.ts";
import { spanOf, type Span } from "../syntax/nodes.ts";
import type { Workarounds, Workaround } from "./forms/guards/plan.ts";
import { lowerAnalyzed } from "./lower.ts";
import type { Lowered } from "./lowered.ts";
import type { AnalyzedFile } from "./reading/analyze-file.ts";
import { faultyOffsetsOf } from "./verifying/verify.ts";

/** The most cautious way to eject a block: its handler is not copied, and keeps its own scope. */
const FALLBACK: Workaround[] = ["label", "braces"];

/**
 * The verifier's parser stops at its first error, so a round may mend only one block. After this many rounds all blocks
 * fall back, which keeps the time linear.
 */
const MAX_ROUNDS = 8;

/**
 * Ejects the file in rounds until the verifier finds no fault. After each round, the blocks near the faults get the
 * fallback, in addition to the `workarounds` that the caller has chosen for TypeScript's sake.
 *
 * @throws {LocatedError} if the text is wrong even with the fallback for every block.
 */
export function ejectVerified(file: AnalyzedFile, workarounds: Workarounds = new Map()): Lowered {
  const blocks = file.analysis.forms.filter((form) => form.kind === "breakIf").map((form) => spanOf(form.node));
  blocks.sort((a, b) => a.start - b.start);
  const blocksWithFallback = new Set<Span>();
  const allWorkarounds = new Map(workarounds);

  for (let round = 1; ; round++) {
    const ejected = lowerAnalyzed(file, "eject", allWorkarounds);
    const faults = faultyOffsetsOf(file, ejected);
    if (faults.length === 0) return ejected;
    if (blocksWithFallback.size === blocks.length) {
      throw new Locator(file.source.text, {}).errorAt(faults[0]!, Errors.EjectFailed);
    }

    const nearFaults = faults.map((offset) => blockNear(offset, blocks));
    const suspects = nearFaults.filter((block) => !blocksWithFallback.has(block));
    const blamesSuspectsOnly = suspects.length > 0 && round < MAX_ROUNDS;
    for (const block of blamesSuspectsOnly ? suspects : blocks) {
      blocksWithFallback.add(block);
      const requested = workarounds.get(block.start) ?? [];
      allWorkarounds.set(block.start, [...requested, ...FALLBACK]);
    }
  }
}

/** Returns the last block that starts at or before `offset`, or else the first. `blocks` must be sorted by start. */
function blockNear(offset: number, blocks: Span[]): Span {
  const index = lastAtOrBefore(blocks.length, (i) => blocks[i]!.start, offset);
  return blocks[index] ?? blocks[0]!;
}
