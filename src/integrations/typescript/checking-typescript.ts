import { findTsc, findTypeScript, type InstalledTypeScript } from "../../hosts/typescript.ts";
import { refusalOf } from "../../hosts/versions.ts";

/**
 * The TypeScript whose verdict `check` and ejecting go by: that of `tsc`. If that is one we cannot use, such as 7.0
 * under an alias, the package named `typescript` serves, and the user is told.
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
