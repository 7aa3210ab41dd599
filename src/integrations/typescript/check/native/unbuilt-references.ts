// tsc reads a referenced project through the files that it has emitted, and fails if they are missing. `check` makes the
// missing ones in memory, with the reference's own options.
import { existsSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { mayBeChecked } from "../../checked-file.ts";
import { ourErrorsIn, place } from "./diagnostics.ts";
import { openLowered } from "./files.ts";
import { configOf, NativeProject, textOrNothing } from "./project.ts";

/** The command line's flags are not meant for a reference. With `isolatedDeclarations`, a missing type would be `any`. */
const REFERENCE_FLAGS = {
  options: {},
  overrides: { isolatedDeclarations: false },
  fileNames: [],
  args: [],
  errors: [],
};

export interface ReferencedProject {
  config: string;
  project: NativeProject;
}

/** All references, direct or not, each after its own. `visited` starts with the path of the project's config. */
export function referencesOf(
  { references, compiler, overlay }: NativeProject,
  visited: Set<string>,
): ReferencedProject[] {
  return references.flatMap(({ path }) => {
    const config = configOf(path);
    if (visited.has(resolve(config))) return [];
    visited.add(resolve(config));
    const project = NativeProject.read(compiler, { ...REFERENCE_FLAGS, config }, overlay);
    // TypeScript itself reports a reference that cannot be read.
    return project ? [...referencesOf(project, visited), { config, project }] : [];
  });
}

/** Adds the declarations and JSON files that the reference has not emitted to the run's overlay. */
export function addUnbuiltOutputs(reference: ReferencedProject): void {
  const { compiler, overlay, roots } = reference.project;
  function isUnbuilt(source: string): boolean {
    const output = importedOutputOf(source, reference);
    compiler.onLookUp?.(output);
    return !existsSync(output);
  }

  for (const source of roots.filter((root) => root.endsWith(".json") && isUnbuilt(root))) {
    compiler.onLookUp?.(source);
    overlay.addOutput(importedOutputOf(source, reference), textOrNothing(source), []);
  }

  const scripts = roots.filter((root) => mayBeChecked(root) && isUnbuilt(root));
  if (scripts.length === 0) return;
  const { program, files } = openLowered(reference.project);
  for (const [path, { text, sourceFileName = "" }] of program.getDeclarationEmit(scripts).outputFiles) {
    const syntaxErrors = place(program.getSyntacticDiagnostics(sourceFileName), files, true);
    overlay.addOutput(path, text, [...syntaxErrors, ...ourErrorsIn(sourceFileName, files)]);
  }
}

/** The file that an importer reads in place of `source`. The API tells its path only by emitting, which is slow. */
function importedOutputOf(source: string, { config, project }: ReferencedProject): string {
  const options = project.options as Record<string, string | undefined>;
  const { rootDir = dirname(config), outDir, declarationDir = outDir } = options;
  const folder = source.endsWith(".json") ? outDir : declarationDir;
  const moved = folder ? join(folder, relative(rootDir, source)) : source;
  return moved.replace(/\.([cm]?)[jt]sx?$/, ".d.$1ts");
}
