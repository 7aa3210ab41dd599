// tsc reads a referenced project through the files that it has emitted, and fails if they are missing. `check` makes
// the missing ones in memory, with the reference's own options.
import { existsSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { tryReadText } from "../../../../hosts/files.ts";
import { mayBeChecked } from "../../checked-file.ts";
import { ourErrorsInFile, mapNativeDiagnostics } from "./diagnostics.ts";
import { openLowered } from "./files.ts";
import { referencedConfigPath, NativeProject } from "./project.ts";

/**
 * A reference gets none of the command line's flags. `isolatedDeclarations` is turned off, because with it a missing
 * type annotation would be emitted as `any`.
 */
const REFERENCE_FLAGS = {
  options: {},
  overrides: { isolatedDeclarations: false },
  fileNames: [],
  args: [],
  errors: [],
};

export interface ReferencedProject {
  /** The path of the project's tsconfig.json. */
  config: string;
  project: NativeProject;
}

/**
 * Returns all direct and indirect references, each after those that it refers to. `visited` must start with the
 * absolute path of the referrer's config, and each config that is found is added to it.
 */
export function collectReferences(referrer: NativeProject, visited: Set<string>): ReferencedProject[] {
  const references: ReferencedProject[] = [];
  for (const { path } of referrer.references) {
    const config = referencedConfigPath(path);
    if (visited.has(resolve(config))) continue;
    visited.add(resolve(config));
    const project = NativeProject.read(referrer.compiler, { ...REFERENCE_FLAGS, config }, referrer.overlay);
    // TypeScript itself reports a reference that cannot be read.
    if (project) references.push(...collectReferences(project, visited), { config, project });
  }
  return references;
}

/** Adds the declarations and JSON files that the reference has not emitted to the run's overlay. */
export function addUnbuiltOutputs(reference: ReferencedProject): void {
  const { compiler, overlay, roots } = reference.project;
  /** Under `--watch`, this also starts to watch the outputs, so that building the reference causes a new check. */
  function findUnbuilt(sources: string[]): string[] {
    const unbuilt: string[] = [];
    for (const source of sources) {
      const output = importedOutputOf(source, reference);
      compiler.onLookUp?.(output);
      if (!existsSync(output)) unbuilt.push(source);
    }
    return unbuilt;
  }

  const jsonFiles = findUnbuilt(roots.filter((root) => root.endsWith(".json")));
  for (const source of jsonFiles) {
    compiler.onLookUp?.(source);
    overlay.addOutput(importedOutputOf(source, reference), tryReadText(source) ?? "", /* errors */ []);
  }

  const scripts = findUnbuilt(roots.filter(mayBeChecked));
  if (scripts.length === 0) return;
  const { program, files } = openLowered(reference.project);
  for (const [path, { text, sourceFileName = "" }] of program.getDeclarationEmit(scripts).outputFiles) {
    const syntaxErrors = mapNativeDiagnostics(
      program.getSyntacticDiagnostics(sourceFileName),
      files,
      /* isSyntactic */ true,
    );
    overlay.addOutput(path, text, [...syntaxErrors, ...ourErrorsInFile(sourceFileName, files)]);
  }
}

/** Returns the output that an importer reads in place of `source`. The API tells it only by emitting, which is slow. */
function importedOutputOf(source: string, { config, project }: ReferencedProject): string {
  const options = project.options as Record<string, string | undefined>;
  const { rootDir = dirname(config), outDir, declarationDir = outDir } = options;
  const folder = source.endsWith(".json") ? outDir : declarationDir;
  const inOutputFolder = folder ? join(folder, relative(rootDir, source)) : source;
  // `a.tsx` becomes `a.d.ts`, `a.mjs` becomes `a.d.mts`, and `a.json` keeps its name.
  return inOutputFolder.replace(/\.([cm]?)[jt]sx?$/, ".d.$1ts");
}
