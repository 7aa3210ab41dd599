// Compares an ejected text with its source. The verifier sees only the two texts and the map between them, so a wrong
// decision of the ejector cannot mislead it.
import type { Lowered } from "../lowered.ts";
import type { Reading } from "../reading/analyze-file.ts";
import { Fingerprints } from "./fingerprints.ts";
import { divergingOffsets } from "./flow.ts";
import { keptNodesOf } from "./kept-nodes.ts";
import { parseEjected } from "./validity.ts";

/** Returns the offsets in the source of code that no longer parses, has changed or gone, or leads to other code. */
export function faultyOffsetsOf(reading: Reading, { code, toSource }: Lowered): number[] {
  const parsed = parseEjected(code, reading);
  if ("errorAt" in parsed) return [toSource.origin(parsed.errorAt, "start") ?? toSource.keptEndBefore(parsed.errorAt)];

  const fingerprints = new Fingerprints(reading);
  const before = fingerprints.of(reading.source.file.program, ({ start }) => start!);
  // Unlike `toSource.origin`, `toSource.offset` gives nothing for generated code.
  const after = fingerprints.of(parsed.program, ({ start }) => toSource.offset(start!, "start"));
  const written = new Set(after.fingerprints.values());
  const missing = keptNodesOf(reading).filter((node) => !written.has(before.fingerprints.get(node)!));
  if (missing.length > 0) return missing.map(({ start }) => start!);
  return divergingOffsets(reading.analysis.forms, before, after);
}
