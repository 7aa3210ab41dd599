// The checker's text is shaped for its types: a loop with `continue>` runs through a generator there. JavaScript is
// emitted from a second program, which has the ejected text of our files and shares all others.
import type * as ts from "typescript";
import { ejected } from "../ejected.ts";
import { loweredOf, madeFrom } from "./source-files.ts";
import type { SourceFile, Tsc } from "./tsc.ts";

/** `original` has tsc's functions as they were, which lower nothing. */
export function createEjectedProgram(original: Tsc, program: ts.Program): ts.Program {
  const options = program.getCompilerOptions();
  const host: ts.CompilerHost = {
    ...original.createCompilerHostWorker(options),
    trace() {},
    getSourceFile(name, settings) {
      const found: SourceFile | undefined = program.getSourceFile(name);
      const file = found?.redirectInfo?.unredirected ?? found;
      const checked = loweredOf(file);
      if (!checked) return file;
      const lowered = ejected(checked.source, name) ?? checked;
      return madeFrom(original.createSourceFile(name, lowered.code, settings), lowered);
    },
  };
  const [rootNames, projectReferences] = [program.getRootFileNames(), program.getProjectReferences()];
  return original.createProgram({ rootNames, options, projectReferences, host });
}
