import { findTsc, findTypeScript, type InstalledTypeScript } from "../../hosts/typescript.ts";
import { refusalOf } from "../../hosts/versions.ts";

/**
 * Finds the TypeScript that `check` and ejecting use, which is the one that the `tsc` command runs. If that version is
 * unsupported, such as 7.0 under an alias, this falls back to the package named `typescript` and tells the user. If
 * there is no supported fallback, this returns the unsupported one. The search starts from each of `folders` in turn.
 */
export function findCheckingTypeScript(folders: string[]): InstalledTypeScript | undefined {
  const ownerOfTsc = findTsc(folders);
  const refusal = ownerOfTsc && refusalOf("tsc", ownerOfTsc.version);
  if (!refusal) return ownerOfTsc;
  const fallback = findTypeScript(folders);
  if (!fallback || refusalOf("tsc", fallback.version)) return ownerOfTsc;
  process.stderr.write(
    `break-if: Using TypeScript ${fallback.version}, which is not the one that tsc runs. ${refusal}\n`,
  );
  return fallback;
}
