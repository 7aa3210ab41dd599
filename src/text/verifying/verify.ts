// Compares an ejected text with its source. The verifier sees only the two texts and the map between them, so a wrong
// decision of the ejector cannot mislead it.
import type { Lowered } from "../lowered.ts";
import type { AnalyzedFile } from "../reading/analyze-file.ts";
import { Fingerprints } from "./fingerprints.ts";
import { divergingOffsets } from "./flow.ts";
import { keptNodesOf } from "./kept-nodes.ts";
import { parseEjected } from "./validity.ts";

/**
 * Returns `[]` if the ejected text is right. Otherwise returns the source offsets of code that no longer parses, has
 * changed or is missing, or after which different code would run.
 */
export function faultyOffsetsOf(analyzed: AnalyzedFile, { code, toSource }: Lowered): number[] {
  const parsed = parseEjected(code, analyzed);
  if ("errorAt" in parsed) return [toSource.origin(parsed.errorAt, "start") ?? toSource.keptEndBefore(parsed.errorAt)];

  const fingerprints = new Fingerprints(analyzed);
  const before = fingerprints.fingerprintTree(analyzed.source.file.program, ({ start }) => start!);
  // Unlike `toSource.origin`, `toSource.offset` returns `undefined` for generated code.
  const after = fingerprints.fingerprintTree(parsed.program, ({ start }) => toSource.offset(start!, "start"));
  const ejectedFingerprints = new Set(after.fingerprints.values());
  const missing = keptNodesOf(analyzed).filter((node) => !ejectedFingerprints.has(before.fingerprints.get(node)!));
  if (missing.length > 0) return missing.map(({ start }) => start!);
  return divergingOffsets(analyzed.analysis.forms, before, after);
}
