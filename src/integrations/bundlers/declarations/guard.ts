// Stops a build whose TypeScript runs where serve.ts cannot reach it: in a worker, or as a native program.
import { relative } from "node:path";
import { tryReadTsconfig, type Tsconfig } from "../../../hosts/tsconfig.ts";
import { isUnderExec } from "../../shared/exec.ts";

export interface DeclarationBuild {
  /** The tool's name, for the message. */
  tool: string;
  root: string;
  entries: string[];
  /** The configs that may decide how imports resolve. */
  tsconfigs: Tsconfig[];
}

/** For a TypeScript in another thread or Node process. Returns why the build must stop, if it must. */
export async function guardWorker(build: DeclarationBuild): Promise<string | undefined> {
  if (isUnderExec()) return undefined;
  const misreading = await describeMisreading(build);
  return misreading && `${misreading} Put \`break-if exec\` before the command that starts this build.`;
}

/** For a compiler that reads the disk without Node. Returns why the build must stop, ending in `remedy`, if it must. */
export async function guardNativeCompiler(build: DeclarationBuild, remedy: string): Promise<string | undefined> {
  const misreading = await describeMisreading(build);
  if (!misreading) return undefined;
  return `${misreading} It runs a native compiler, which \`break-if exec\` alone does not reach. ${remedy}`;
}

async function describeMisreading({ tool, root, entries, tsconfigs }: DeclarationBuild): Promise<string | undefined> {
  const { findFilesWithSyntax } = await import("./type-graph.ts");
  const [file] = await findFilesWithSyntax(entries, root, tsconfigs);
  if (file === undefined) return undefined;
  return `${relative(root, file)}: ${tool} reads this file from disk, and would misread the break-if syntax.`;
}

/** Leaves out a broken config. If the declaration plugin uses that one, the plugin reports the fault. */
export function tryReadTsconfigs(paths: string[]): Tsconfig[] {
  return paths.flatMap((path) => tryReadTsconfig(path) ?? []);
}
