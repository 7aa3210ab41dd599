// oxlint's file of accepted errors has a count for each file and rule. For our files it counts what the user sees.
import { resolve } from "node:path";
import { textOf } from "../../../hosts/files.ts";
import { withSlashes } from "../../shared/paths.ts";
import type { LinterFinding } from "./diagnostics.ts";
import type { Mirror } from "./mirror.ts";

export const SUPPRESSIONS = "oxlint-suppressions.json";

type Counts = Record<string, Record<string, { count?: number } | undefined> | undefined>;

export async function withoutSuppressions<T>(mirror: Mirror, run: () => Promise<T>): Promise<T> {
  const text = textOf(SUPPRESSIONS);
  if (!text) return run();
  mirror.write(resolve(SUPPRESSIONS), "{}");
  const result = await run();
  mirror.write(resolve(SUPPRESSIONS), text);
  return result;
}

/** As in oxlint, one error too many brings back all of that rule in that file. */
export function unsuppressed(findings: LinterFinding[]): LinterFinding[] {
  let counts: Counts;
  try {
    counts = { ...(JSON.parse(textOf(SUPPRESSIONS)) as Counts) };
  } catch {
    // oxlint reports a broken one.
    return findings;
  }
  const errors = findings.filter(({ severity }) => severity === "error");
  return findings.filter((finding) => {
    const { name, rule, severity } = finding;
    // The plugin is spelled differently in the two places.
    const entry = Object.entries(counts[withSlashes(name)] ?? {}).find(([key]) =>
      rule.endsWith(`(${key.split("/").at(-1)})`),
    );
    if (severity !== "error" || !entry) return true;
    return errors.filter((other) => other.name === name && other.rule === rule).length > (entry[1]?.count ?? 0);
  });
}
