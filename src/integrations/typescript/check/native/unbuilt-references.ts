// tsc reads a referenced project through the declarations that it has emitted, and fails if they are missing. `check`
// makes the missing ones in memory, with the reference's own options.
import { existsSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { mayBeChecked } from "../../checked-file.ts";
import { ourErrorsIn, place } from "./diagnostics.ts";
import { openLowered } from "./files.ts";
import { configOf, NativeProject } from "./project.ts";

/** The command line's flags are not meant for a reference. With `isolatedDeclarations`, a missing type would be `any`. */
const REFERENCE_FLAGS = {
  options: {},
  overrides: { isolatedDeclarations: false },
  fileNames: [],
  args: [],
  errors: [],
};

/** Adds the missing declarations to the project's overlay. `visited` starts with the path of its own config. */
export function declareUnbuiltReferences(project: NativeProject, visited: Set<string>): void {
  for (const { path } of project.references) {
    const config = configOf(path);
    if (visited.has(resolve(config))) continue;
    visited.add(resolve(config));
    const reference = NativeProject.read(project.compiler, { ...REFERENCE_FLAGS, config }, project.overlay);
    // TypeScript itself reports a reference that cannot be read.
    if (!reference) continue;
    declareUnbuiltReferences(reference, visited);
    declareUnbuiltFiles(reference, config);
  }
}

function declareUnbuiltFiles(reference: NativeProject, config: string): void {
  const { compiler, overlay, roots } = reference;
  function isBuilt(source: string): boolean {
    const declaration = declarationPathOf(source, reference, config);
    compiler.onLookUp?.(declaration);
    return existsSync(declaration);
  }
  const unbuilt = roots.filter((source) => mayBeChecked(source) && !isBuilt(source));
  if (unbuilt.length === 0) return;

  const { program, files } = openLowered(reference);
  for (const [path, { text, sourceFileName = "" }] of program.getDeclarationEmit(unbuilt).outputFiles) {
    const syntaxErrors = place(program.getSyntacticDiagnostics(sourceFileName), files, true);
    overlay.addDeclaration(path, text, [...syntaxErrors, ...ourErrorsIn(sourceFileName, files)]);
  }
}

/** The API tells this path only by emitting, which costs as much as a check. */
function declarationPathOf(source: string, { options }: NativeProject, config: string): string {
  const { rootDir = dirname(config), outDir, declarationDir = outDir } = options as Record<string, string | undefined>;
  const moved = declarationDir ? join(declarationDir, relative(rootDir, source)) : source;
  return moved.replace(/\.([cm]?)[jt]sx?$/, ".d.$1ts");
}
