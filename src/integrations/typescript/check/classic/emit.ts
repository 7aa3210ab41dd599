// Makes tsc emit one source file (or one `outFile` bundle) at a time, so that a file with one of our errors can be left
// out. Declarations come from the checked program. Its text is shaped for types and not for running, so the JavaScript
// of our files comes from a second, "runnable" program, which has them in the `run` style.
import type * as ts from "typescript";
import { ourErrorsInSourceFile, mapProgramDiagnostics } from "./diagnostics.ts";
import { createRunnableProgram } from "./runnable-program.ts";
import { checkedFileOf } from "./source-files.ts";
import { EmitOnly, type EmitHost, type EmitOnlyArgument, type TscSourceFile, type Tsc } from "./tsc.ts";

interface CheckerInternals extends ts.TypeChecker {
  getEmitResolver(file: TscSourceFile | undefined): unknown;
}

/** `original` has tsc's unpatched functions. */
export function patchEmit(tsc: Tsc, original: Tsc): void {
  const { createProgram, emitFiles } = tsc;

  // An emit host has no reference to its program. But both return the same array of source files, so that is the key.
  const runnablePrograms = new WeakMap<readonly TscSourceFile[], () => ts.Program>();
  tsc.createProgram = (options) => {
    const program = createProgram(options);
    runnablePrograms.set(program.getSourceFiles(), lazyRunnableProgram(original, program));
    return program;
  };

  /** The build info covers the whole program, so it is written once, after all files. */
  function emitWithoutBuildInfo(
    resolver: unknown,
    host: EmitHost,
    file: TscSourceFile | undefined,
    transformers: unknown,
    emitOnly: EmitOnlyArgument,
  ): ts.EmitResult {
    const onlyBuildInfo = false;
    const forSignature = false;
    const skipsBuildInfo = true;
    return emitFiles(resolver, host, file, transformers, emitOnly, onlyBuildInfo, forSignature, skipsBuildInfo);
  }

  /** Emits from the runnable program. `host` and `target` belong to the checked one. */
  function emitJavaScript(host: EmitHost, target: TscSourceFile | undefined, transformers: unknown): ts.EmitResult {
    const getRunnableProgram = runnablePrograms.get(host.getSourceFiles())!;
    const program = getRunnableProgram();
    const file = target && program.getSourceFile(target.fileName);
    const resolver = (program.getTypeChecker() as CheckerInternals).getEmitResolver(file);
    const runnableHost: EmitHost = {
      ...host,
      getSourceFile: (name) => program.getSourceFile(name),
      getSourceFiles: () => program.getSourceFiles(),
    };
    return emitWithoutBuildInfo(resolver, runnableHost, file, transformers, EmitOnly.js);
  }

  tsc.emitFiles = (...args) => {
    const [resolver, host, target, transformers, emitOnly, onlyBuildInfo, forSignature, skipsBuildInfo] = args;
    // In these two modes, tsc writes no output for a source file. `forSignature` only hashes its declarations.
    if (onlyBuildInfo || forSignature) return emitFiles(...args);
    const { outFile, declaration, composite, emitDeclarationOnly } = host.getCompilerOptions();
    // `EmitOnly.js` is 0, so each truthy `emitOnly` rules out JavaScript.
    const wantsJavaScript = !emitOnly && !emitDeclarationOnly;
    const wantsDeclarations = (declaration || composite) && emitOnly !== EmitOnly.js;

    function emitFromCheckedProgram(file: TscSourceFile | undefined, kind: EmitOnlyArgument): ts.EmitResult {
      const result = emitWithoutBuildInfo(resolver, host, file, transformers, kind);
      return { ...result, diagnostics: mapProgramDiagnostics(result.diagnostics) };
    }

    /** `sources` is a single file, or with `outFile` all files of the bundle. */
    function emitGroup(sources: readonly TscSourceFile[]): ts.EmitResult[] {
      const ourErrors = sources.flatMap(ourErrorsInSourceFile);
      if (ourErrors.length > 0) return [{ emitSkipped: true, diagnostics: ourErrors }];
      const file = outFile ? target : sources[0];
      const needsRunnableProgram = wantsJavaScript && sources.some(checkedFileOf);
      if (!needsRunnableProgram) return [emitFromCheckedProgram(file, emitOnly)];

      const results = [emitJavaScript(host, file, transformers)];
      if (wantsDeclarations) results.push(emitFromCheckedProgram(file, EmitOnly.declarations));
      return results;
    }

    const sources = tsc.getSourceFilesToEmit(host, target);
    const groups = outFile ? [sources] : sources.map((source) => [source]);
    const results = groups.flatMap(emitGroup);
    if (!target && !skipsBuildInfo) {
      results.push(emitFiles(resolver, host, undefined, transformers, emitOnly, /* onlyBuildInfo */ true));
    }
    return {
      emitSkipped: results.some(({ emitSkipped }) => emitSkipped),
      diagnostics: results.flatMap(({ diagnostics }) => diagnostics),
      emittedFiles: results.flatMap(({ emittedFiles }) => emittedFiles ?? []),
    };
  };
}

/**
 * Do not inline this into `tsc.createProgram`. A closure there could hold on to `options`, whose `oldProgram` would
 * keep every earlier program of `--watch` alive.
 */
function lazyRunnableProgram(original: Tsc, program: ts.Program): () => ts.Program {
  let runnable: ts.Program | undefined;
  return () => {
    runnable ??= createRunnableProgram(original, program);
    return runnable;
  };
}
