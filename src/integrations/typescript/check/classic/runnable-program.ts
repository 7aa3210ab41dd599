// The checker's text is shaped for its types: a loop with `continue>` runs through a generator there. JavaScript is
// emitted from a second program, which has our files as a bundler gets them and shares all others.
import type * as ts from "typescript";
import { lowerTolerantly } from "../../../../text/index.ts";
import { loweredOf, madeFrom } from "./source-files.ts";
import type { SourceFile, Tsc } from "./tsc.ts";

/** `original` has tsc's functions as they were, which lower nothing. */
export function createCompiledProgram(original: Tsc, program: ts.Program): ts.Program {
  const options = program.getCompilerOptions();
  const host: ts.CompilerHost = {
    ...original.createCompilerHostWorker(options),
    trace() {},
    getSourceFile(name, settings) {
      const found: SourceFile | undefined = program.getSourceFile(name);
      const file = found?.redirectInfo?.unredirected ?? found;
      const checked = loweredOf(file);
      if (!checked) return file;
      // tsc also emits a file that has an ordinary syntax error.
      const lowered = lowerTolerantly(checked.source, name, "run")!;
      return madeFrom(original.createSourceFile(name, lowered.code, settings), lowered);
    },
  };
  const [rootNames, projectReferences] = [program.getRootFileNames(), program.getProjectReferences()];
  return original.createProgram({ rootNames, options, projectReferences, host });
}
