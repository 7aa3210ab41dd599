// The text that is lowered for the checker is shaped for its types: a loop with `continue>` runs through a generator
// there. So JavaScript is emitted from a second, "runnable" program. It has our files in the `run` style, as a bundler
// gets them, and shares all other source files with the checked program.
import type * as ts from "typescript";
import { lowerTolerantly } from "../../../../text/index.ts";
import { loweredOf, attachLowered } from "./source-files.ts";
import type { TscSourceFile, Tsc } from "./tsc.ts";

/** `original` has tsc's unpatched functions, which lower nothing. */
export function createRunnableProgram(original: Tsc, program: ts.Program): ts.Program {
  const options = program.getCompilerOptions();
  const host: ts.CompilerHost = {
    ...original.createCompilerHostWorker(options),
    // The checked program has already printed what `--traceResolution` asks for.
    trace() {},
    getSourceFile(name, settings) {
      const fileOrRedirect: TscSourceFile | undefined = program.getSourceFile(name);
      // A file of a package that is installed twice is a redirect to the first copy. A host must return the real file.
      const file = fileOrRedirect?.redirectInfo?.unredirected ?? fileOrRedirect;
      const loweredForChecker = loweredOf(file);
      if (!loweredForChecker) return file;
      // Lower tolerantly, because tsc also emits a file that has an ordinary syntax error.
      const lowered = lowerTolerantly(loweredForChecker.source, name, "run")!;
      return attachLowered(original.createSourceFile(name, lowered.code, settings), lowered);
    },
  };
  const rootNames = program.getRootFileNames();
  const projectReferences = program.getProjectReferences();
  return original.createProgram({ rootNames, options, projectReferences, host });
}
