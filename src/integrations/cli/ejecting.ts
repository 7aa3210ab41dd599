// Ejects sources in place, for `break-if eject` and `break-if compile --write`.
import { readFileSync } from "node:fs";
import { displayName, uniqueFiles } from "../shared/paths.ts";
import { replaceFiles } from "../shared/replace-files.ts";
import { compileBytes, type CompiledInput } from "./compiled-input.ts";
import type { FailureLog } from "./failure-log.ts";

interface EjectOptions {
  isDryRun?: boolean;
  /** More files to save along with the sources, as `replaceFiles` takes them. */
  otherContents?: Map<string, Buffer | undefined>;
}

function readOurFiles(
  paths: string[],
  failures: FailureLog,
  otherContents: Map<string, Buffer | undefined>,
): Map<string, CompiledInput> {
  const ourFiles = new Map<string, CompiledInput>();
  for (const path of uniqueFiles(paths)) {
    const name = displayName(path);
    failures.attempt(name, () => {
      // A config that has just lost our plugin may itself use the syntax.
      const compiled = compileBytes(otherContents.get(path) ?? readFileSync(path), name, "eject");
      if (compiled.lowered) ourFiles.set(path, compiled);
    });
  }
  return ourFiles;
}

/**
 * Rewrites each of the files that uses our syntax, in its own encoding, or none if anything has failed. Returns their
 * new texts, or `undefined` after a failure.
 */
export async function ejectFiles(
  paths: string[],
  failures: FailureLog,
  { isDryRun = false, otherContents = new Map() }: EjectOptions = {},
): Promise<Map<string, string> | undefined> {
  const ourFiles = readOurFiles(paths, failures, otherContents);
  if (failures.messages.length > 0) {
    failures.messages.push("No file was changed.");
    return undefined;
  }
  try {
    const { settleEjected } = await import("../typescript/eject/settle.ts");
    const { texts, warnings } = settleEjected(new Map([...ourFiles].map(([path, { lowered }]) => [path, lowered!])));
    const sources = [...ourFiles].map(([path, { decoded }]) => [path, decoded.encode(texts.get(path)!)] as const);
    if (!isDryRun) await replaceFiles(new Map([...otherContents, ...sources]));
    for (const path of ourFiles.keys()) {
      process.stdout.write(`${isDryRun ? "Would rewrite" : "Rewrote"} ${displayName(path)}\n`);
    }
    for (const warning of warnings) process.stderr.write(`break-if: ${warning}\n`);
    return texts;
  } catch (error) {
    failures.record("Ejecting has failed", error);
    return undefined;
  }
}
