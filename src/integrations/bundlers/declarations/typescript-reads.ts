// A declaration plugin hides its `exclude` and its tsconfig from us, but not the files that its TypeScript opens.
import { resolve } from "node:path";
import type { System } from "typescript";
import { isInNodeModules } from "../../../hosts/files.ts";
import { findTypeScript, loadClassic } from "../../../hosts/typescript.ts";

/** Kept for the whole process, since the plugins cache files from one build to the next. */
const readsBySystem = new WeakMap<System, Set<string>>();

/** The project's files that its TypeScript reads in this thread from now on. Stays empty if that cannot be seen. */
export function typeScriptReadsIn(root: string): ReadonlySet<string> {
  const typescript = findTypeScript([root]);
  const system = typescript?.api === "classic" ? (loadClassic(typescript).sys as System | undefined) : undefined;
  if (typeof system?.readFile !== "function") return new Set();
  const known = readsBySystem.get(system);
  if (known) return known;

  const reads = new Set<string>();
  const readFile = system.readFile.bind(system);
  system.readFile = (path, ...rest) => {
    if (!isInNodeModules(path)) reads.add(resolve(path));
    return readFile(path, ...rest);
  };
  readsBySystem.set(system, reads);
  return reads;
}
