// Checks and emits one project.
import { checkVersion } from "../../../../hosts/versions.ts";
import type { NativeDiagnostic } from "../../native-api.ts";
import { diagnosticsOf } from "./diagnostics.ts";
import { emit } from "./emit.ts";
import { openLowered } from "./files.ts";
import type { NativeProject } from "./project.ts";
import type { TscReport } from "./report.ts";

export const [SUCCESS, OUTPUTS_SKIPPED, OUTPUTS_GENERATED] = [0, 1, 2];

/** Gives tsc's exit code. */
export function compile(project: NativeProject, report: TscReport): number {
  const { compiler, options, configErrors } = project;
  const { noEmit, noEmitOnError, listFiles, listFilesOnly, listEmittedFiles } = options;
  const { program, files } = openLowered(project);
  if (files.size > 0) checkVersion("tsc", compiler.version);

  const sources = program.getSourceFileNames();
  const found = [...project.overlay.errorsBehind(sources), ...diagnosticsOf(program, project, files)];
  const isStopped = !!listFilesOnly || (!noEmit && !!noEmitOnError && found.length + configErrors.length > 0);
  const emitted =
    isStopped || noEmit ? { isSkipped: isStopped, diagnostics: [], paths: [] } : emit(project, program, files);

  const asTscHasIt = (diagnostic: NativeDiagnostic): NativeDiagnostic => project.asTscHasIt(diagnostic);
  const diagnostics = [...configErrors, ...[...found, ...emitted.diagnostics].map(asTscHasIt)];
  report.diagnostics(compiler.native.sortAndDeduplicateDiagnostics(diagnostics));
  report.emitted(emitted.paths, !!listEmittedFiles);
  if (listFiles || listFilesOnly) report.lines(sources);
  return diagnostics.length === 0 ? SUCCESS : emitted.isSkipped ? OUTPUTS_SKIPPED : OUTPUTS_GENERATED;
}
