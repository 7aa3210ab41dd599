// Finds the files that give types to a run's targets without being imported by them.
import { dirname } from "node:path";
import { memoize } from "../../../collections.ts";
import { foldersUpFrom, tryReadText } from "../../../hosts/files.ts";
import { nearestTsconfig, tryReadTsconfig, tsconfigOwning, type Tsconfig } from "../../../hosts/tsconfig.ts";
import { filesBelow } from "./walk.ts";

const DECLARES_GLOBALLY = /\bdeclare\s+(global|module)\b|\bexport\s+as\s+namespace\b|^\/\/\/\s*<reference\b/m;
const IS_MODULE = /^(import|export)[\s{*]/m;

/**
 * Returns the files that declare globals in the targets' programs. Also returns all files of the projects that those
 * programs refer to: the type checker reads their sources, where an import names only their output.
 */
export function filesThatGiveTypes(targets: string[]): string[] {
  const read = memoize(tryReadTsconfig);
  const nearestTo = memoize(nearestTsconfig);

  /** A file that the nearest config leaves out may belong to one further up. */
  function tsconfigIncluding(target: string): Tsconfig | undefined {
    const paths = new Set(foldersUpFrom(dirname(target)).flatMap((folder) => nearestTo(folder) ?? []));
    const candidates = [...paths].flatMap((path) => read(path) ?? []);
    const owners = candidates.map((candidate) => tsconfigOwning(target, candidate, read));
    return owners.find((owner) => owner.includes(target));
  }

  const owners = [...new Set(targets.flatMap((target) => tsconfigIncluding(target) ?? []))];
  const referenced = new Set(owners.flatMap(({ references }) => references));
  // The loop also visits what it adds.
  for (const path of referenced) {
    for (const next of read(path)?.references ?? []) referenced.add(next);
  }
  const referencedConfigs = [...referenced].flatMap((path) => read(path) ?? []);
  return [...owners.flatMap(filesIncludedBy).filter(mayDeclareGlobals), ...referencedConfigs.flatMap(filesIncludedBy)];
}

function filesIncludedBy({ includedRoots, includes }: Tsconfig): string[] {
  return includedRoots.flatMap((root) => filesBelow(root, { links: "follow" })).filter(includes);
}

function mayDeclareGlobals(path: string): boolean {
  const text = tryReadText(path) ?? "";
  return DECLARES_GLOBALLY.test(text) || !IS_MODULE.test(text);
}
