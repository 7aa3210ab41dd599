// A declaration plugin hides its `exclude` and its tsconfig from us, but not the files that its TypeScript opens.
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { isInNodeModules } from "../shared/paths.ts";

interface System {
  readFile(path: string, ...rest: unknown[]): unknown;
}

/** Kept for the whole process, since the plugins cache files from one build to the next. */
const readsBySystem = new WeakMap<System, Set<string>>();

/** The project's files that its TypeScript reads in this thread from now on. Stays empty if that cannot be seen. */
export function typeScriptReadsIn(root: string): ReadonlySet<string> {
  const system = systemOf(root);
  if (!system) return new Set();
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

function systemOf(root: string): System | undefined {
  try {
    return (createRequire(join(root, "_"))("typescript") as { sys?: System }).sys;
  } catch {
    return undefined;
  }
}
