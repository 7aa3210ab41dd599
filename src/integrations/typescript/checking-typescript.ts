import { findTsc, findTypeScript, type InstalledTypeScript } from "../../hosts/typescript.ts";
import { refusalOf } from "../../hosts/versions.ts";

/**
 * The TypeScript whose verdict `check` and ejecting go by: that of `tsc`. If that is one we cannot use, such as 7.0
 * under an alias, the package named `typescript` serves, and the user is told.
 */
export function findCheckingTypeScript(folders: string[]): InstalledTypeScript | undefined {
  const ofTsc = findTsc(folders);
  const refusal = ofTsc && refusalOf("tsc", ofTsc.version);
  if (!refusal) return ofTsc;
  const other = findTypeScript(folders);
  if (!other || refusalOf("tsc", other.version)) return ofTsc;
  process.stderr.write(`break-if: Using TypeScript ${other.version}, which is not the one that tsc runs. ${refusal}\n`);
  return other;
}
