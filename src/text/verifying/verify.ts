// Holds an ejected text against its source. It sees only the two texts and the map between them, never the plan.
import type { Lowered } from "../lowered.ts";
import type { Reading } from "../reading/read.ts";
import { Fingerprints } from "./fingerprints.ts";
import { divergingPaths } from "./flow.ts";
import { keptNodesOf } from "./kept-nodes.ts";
import { parseEjected } from "./validity.ts";

/** Returns the places in the source whose code has changed or gone, or has other code after it. */
export function faultsOf(reading: Reading, { code, toSource }: Lowered): number[] {
  const parsed = parseEjected(code, reading);
  if ("errorAt" in parsed) return [toSource.origin(parsed.errorAt, "start") ?? toSource.keptEndBefore(parsed.errorAt)];

  const fingerprints = new Fingerprints(reading);
  const before = fingerprints.of(reading.source.file.program, ({ start }) => start!);
  const after = fingerprints.of(parsed.program, ({ start }) => toSource.offset(start!, "start"));
  const written = new Set(after.fingerprints.values());
  const missing = keptNodesOf(reading).filter((node) => !written.has(before.fingerprints.get(node)!));
  if (missing.length > 0) return missing.map(({ start }) => start!);
  return divergingPaths(reading.analysis.forms, before, after);
}
