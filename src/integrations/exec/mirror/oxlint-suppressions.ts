// oxlint's file of accepted errors has a count for each file and rule. For our files, that counts the diagnostics that
// the user sees, and not those in the lowered text. So we apply it ourselves, after mapping.
import { resolve } from "node:path";
import { groupBy } from "../../../collections.ts";
import { tryReadBytes } from "../../../hosts/files.ts";
import { withRealFolder, withSlashes } from "../../shared/paths.ts";
import type { LinterDiagnostic } from "./diagnostics.ts";
import type { Mirror } from "./mirror.ts";
import type { OxlintReport } from "./oxlint-json.ts";

export const SUPPRESSIONS_FILE = "oxlint-suppressions.json";

/** The counts by file and then by rule: `{ "src/a.ts": { "no-debugger": { "count": 2 } } }`. */
type Suppressions = Record<string, Record<string, { count?: number } | undefined> | undefined>;

/** A count in the file's text. One that oxlint would reject, such as `"1"` or `1.5`, does not match. */
const COUNT = /(?<="count"\s*:\s*)\d+(?=\s*[,}])/g;

/** Calls `run` while the mirror's suppressions accept no error, or any number of the errors that they name. */
export async function withSuppressions<Result>(
  mirror: Mirror,
  accepted: "none" | "all",
  run: () => Promise<Result>,
): Promise<Result> {
  // A byte-order mark must stay, since oxlint applies no suppression from a file that has one.
  const text = tryReadBytes(SUPPRESSIONS_FILE)?.toString();
  if (!text) return run();
  const path = withRealFolder(resolve(SUPPRESSIONS_FILE));
  if (accepted === "none") mirror.remove(path);
  else mirror.write(path, text.replace(COUNT, "1000000"));
  const result = await run();
  mirror.write(path, text);
  return result;
}

/**
 * Drops the accepted errors. As in oxlint, one error too many brings back all errors of that rule in that file. An
 * error goes only if oxlint itself would accept it, which `lint` shows: it may reject the file, or be too old to read it.
 */
export async function dropSuppressed(
  diagnostics: LinterDiagnostic[],
  mirror: Mirror,
  lint: () => Promise<OxlintReport>,
): Promise<LinterDiagnostic[]> {
  const suppressions = tryReadSuppressions() ?? {};
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  const errorsByKind = groupBy(errors, ({ name, rule }) => `${name} ${rule}`);
  for (const [kind, sameErrors] of errorsByKind) {
    if (sameErrors.length > acceptedCountOf(sameErrors[0]!, suppressions)) errorsByKind.delete(kind);
  }
  if (errorsByKind.size === 0) return diagnostics;

  const report = await withSuppressions(mirror, "all", lint);
  for (const { filename, code } of report.diagnostics) errorsByKind.delete(`${filename} ${code}`);
  const accepted = new Set([...errorsByKind.values()].flat());
  return diagnostics.filter((diagnostic) => !accepted.has(diagnostic));
}

/** Returns `undefined` if the file is missing or broken. oxlint itself reports a broken one. */
function tryReadSuppressions(): Suppressions | undefined {
  try {
    return { ...(JSON.parse(tryReadBytes(SUPPRESSIONS_FILE)?.toString() ?? "") as Suppressions) };
  } catch {
    return undefined;
  }
}

function acceptedCountOf({ name, rule }: LinterDiagnostic, suppressions: Suppressions): number {
  for (const [key, entry] of Object.entries(suppressions[withSlashes(name)] ?? {})) {
    // A key is `plugin/rule` and a diagnostic has `plugin(rule)`. They spell the plugin differently, so it is ignored.
    const ruleWithoutPlugin = key.split("/").at(-1);
    if (rule.endsWith(`(${ruleWithoutPlugin})`)) return entry?.count ?? 0;
  }
  return 0;
}
