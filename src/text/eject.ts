// Ejects a file, and verifies the result. A block that does not come out right keeps its label and its braces.
import { Errors, Locator } from "../syntax/errors.ts";
import { lastAtOrBefore } from "../syntax/lines.ts";
import { spanOf, type Span } from "../syntax/nodes.ts";
import type { Remedies, Remedy } from "./forms/guards/plan.ts";
import { lowerReading } from "./lower.ts";
import type { Lowered } from "./lowered.ts";
import type { Reading } from "./reading/analyze-file.ts";
import { faultyOffsetsOf } from "./verifying/verify.ts";

const FALLBACK: Remedy[] = ["label", "braces"];

/**
 * The parser stops at its first error, so a round may mend only one block. After this many rounds all blocks fall back,
 * which keeps the time linear.
 */
const MAX_ROUNDS = 8;

/**
 * `remedies` are what TypeScript has asked for, by the start of each block. The fallback is added to them.
 *
 * @throws {PlacedError} if the text is wrong even with the fallback for every block.
 */
export function ejectVerified(reading: Reading, remedies: Remedies = new Map()): Lowered {
  const blocks = reading.analysis.forms.flatMap(({ kind, node }) => (kind === "breakIf" ? spanOf(node) : []));
  blocks.sort((a, b) => a.start - b.start);
  const fallenBack = new Set<Span>();
  const allRemedies = new Map(remedies);

  for (let round = 1; ; round++) {
    const ejected = lowerReading(reading, "eject", allRemedies);
    const faults = faultyOffsetsOf(reading, ejected);
    if (faults.length === 0) return ejected;
    if (fallenBack.size === blocks.length)
      throw new Locator(reading.source.text, {}).errorAt(faults[0]!, Errors.EjectFailed);

    const suspects = faults.map((offset) => blockNear(offset, blocks)).filter((block) => !fallenBack.has(block));
    for (const block of suspects.length > 0 && round < MAX_ROUNDS ? suspects : blocks) {
      fallenBack.add(block);
      allRemedies.set(block.start, [...(remedies.get(block.start) ?? []), ...FALLBACK]);
    }
  }
}

/** The last block that starts at `offset` or before it, or else the first. */
function blockNear(offset: number, blocks: Span[]): Span {
  return blocks[lastAtOrBefore(blocks.length, (i) => blocks[i]!.start, offset)] ?? blocks[0]!;
}
