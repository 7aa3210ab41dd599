// Checks and emits one project.
import { checkVersion } from "../../../../hosts/versions.ts";
import { collectDiagnostics } from "./diagnostics.ts";
import { emitProject, type ProjectEmitResult } from "./emit.ts";
import { openLowered } from "./files.ts";
import type { NativeProject } from "./project.ts";
import type { TscReport } from "./report.ts";

// These are tsc's exit codes. The last two both mean that there are diagnostics.
export const EXIT_SUCCESS = 0;
export const EXIT_OUTPUTS_SKIPPED = 1;
const EXIT_OUTPUTS_GENERATED = 2;

/** Does what one run of tsc does for the project: checks, emits and prints to `report`. Returns tsc's exit code. */
export function compileProject(project: NativeProject, report: TscReport): number {
  const { compiler, options, configErrors } = project;
  const { noEmit, noEmitOnError, listFiles, listFilesOnly, listEmittedFiles } = options;
  const { program, files } = openLowered(project);
  if (files.size > 0) checkVersion("tsc", compiler.version);

  const sources = program.getSourceFileNames();
  const checkDiagnostics = [...project.overlay.sourceErrorsOf(sources), ...collectDiagnostics(program, project, files)];
  const hasDiagnostics = checkDiagnostics.length > 0 || configErrors.length > 0;

  let emitted: ProjectEmitResult;
  if (listFilesOnly) emitted = emptyEmitResult({ isSkipped: true });
  // Under `noEmit` no output is expected, so none counts as skipped.
  else if (noEmit) emitted = emptyEmitResult({ isSkipped: false });
  else if (noEmitOnError && hasDiagnostics) emitted = emptyEmitResult({ isSkipped: true });
  else emitted = emitProject(project, program, files);

  const restored = [...checkDiagnostics, ...emitted.diagnostics].map((diagnostic) =>
    project.restoreDiagnostic(diagnostic),
  );
  const diagnostics = [...configErrors, ...restored];
  report.printDiagnostics(compiler.native.sortAndDeduplicateDiagnostics(diagnostics));
  report.recordEmitted(emitted.paths, Boolean(listEmittedFiles));
  if (listFiles || listFilesOnly) report.printLines(sources);

  if (diagnostics.length === 0) return EXIT_SUCCESS;
  return emitted.isSkipped ? EXIT_OUTPUTS_SKIPPED : EXIT_OUTPUTS_GENERATED;
}

function emptyEmitResult({ isSkipped }: { isSkipped: boolean }): ProjectEmitResult {
  return { isSkipped, diagnostics: [], paths: [] };
}
