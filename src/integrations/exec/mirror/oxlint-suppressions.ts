// oxlint's file of accepted errors has a count for each file and rule. For our files, that counts the diagnostics that
// the user sees, and not those in the lowered text. So we apply it ourselves, after mapping.
import { resolve } from "node:path";
import { tryReadBytes } from "../../../hosts/files.ts";
import { withSlashes } from "../../shared/paths.ts";
import type { LinterDiagnostic } from "./diagnostics.ts";
import type { Mirror } from "./mirror.ts";

export const SUPPRESSIONS_FILE = "oxlint-suppressions.json";

/** The counts by file and then by rule: `{ "src/a.ts": { "no-debugger": { "count": 2 } } }`. */
type Suppressions = Record<string, Record<string, { count?: number } | undefined> | undefined>;

/** Calls `run` while the mirror's copy of the suppressions is empty. */
export async function runWithoutSuppressions<Result>(mirror: Mirror, run: () => Promise<Result>): Promise<Result> {
  // A byte-order mark must stay, since oxlint applies no suppression from a file that has one.
  const text = tryReadBytes(SUPPRESSIONS_FILE)?.toString();
  if (!text) return run();
  mirror.write(resolve(SUPPRESSIONS_FILE), "{}");
  const result = await run();
  mirror.write(resolve(SUPPRESSIONS_FILE), text);
  return result;
}

/** Drops the accepted errors. As in oxlint, one error too many brings back all errors of that rule in that file. */
export function dropSuppressed(diagnostics: LinterDiagnostic[]): LinterDiagnostic[] {
  const suppressions = tryReadSuppressions();
  if (!suppressions) return diagnostics;
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  return diagnostics.filter((diagnostic) => {
    if (diagnostic.severity !== "error") return true;
    const acceptedCount = acceptedCountOf(diagnostic, suppressions);
    if (acceptedCount === undefined) return true;
    const sameErrors = errors.filter(({ name, rule }) => name === diagnostic.name && rule === diagnostic.rule);
    return sameErrors.length > acceptedCount;
  });
}

/** Returns `undefined` if the file is missing or broken. oxlint itself reports a broken one. */
function tryReadSuppressions(): Suppressions | undefined {
  try {
    return { ...(JSON.parse(tryReadBytes(SUPPRESSIONS_FILE)?.toString() ?? "") as Suppressions) };
  } catch {
    return undefined;
  }
}

function acceptedCountOf({ name, rule }: LinterDiagnostic, suppressions: Suppressions): number | undefined {
  for (const [key, entry] of Object.entries(suppressions[withSlashes(name)] ?? {})) {
    // A key is `plugin/rule` and a diagnostic has `plugin(rule)`. They spell the plugin differently, so it is ignored.
    const ruleWithoutPlugin = key.split("/").at(-1);
    if (rule.endsWith(`(${ruleWithoutPlugin})`)) return entry?.count ?? 0;
  }
  return undefined;
}
