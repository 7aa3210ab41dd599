// Emits output by output, so that a file with one of our errors can be left out.
import type * as ts from "typescript";
import { ourErrorsIn, place } from "./diagnostics.ts";
import { createCompiledProgram } from "./runnable-program.ts";
import { checkedOf } from "./source-files.ts";
import { EmitOnly, type EmitHost, type SourceFile, type Tsc } from "./tsc.ts";

interface CheckerInternals extends ts.TypeChecker {
  getEmitResolver(file: SourceFile | undefined): unknown;
}

export function emitAsCompiled(tsc: Tsc, original: Tsc): void {
  const { createProgram, emitFiles } = tsc;

  // An emit host does not lead to its program, but both give the same array of files.
  const compiledPrograms = new WeakMap<readonly SourceFile[], () => ts.Program>();
  tsc.createProgram = (options) => {
    const program = createProgram(options);
    compiledPrograms.set(program.getSourceFiles(), lazyCompiledProgram(original, program));
    return program;
  };

  function emitJavaScript(host: EmitHost, target: SourceFile | undefined, transformers: unknown): ts.EmitResult {
    const program = compiledPrograms.get(host.getSourceFiles())!();
    const file = target && program.getSourceFile(target.fileName);
    const resolver = (program.getTypeChecker() as CheckerInternals).getEmitResolver(file);
    const compiledHost: EmitHost = {
      ...host,
      getSourceFile: (name) => program.getSourceFile(name),
      getSourceFiles: () => program.getSourceFiles(),
    };
    return emitFiles(resolver, compiledHost, file, transformers, EmitOnly.js, false, false, true);
  }

  tsc.emitFiles = (...args) => {
    const [resolver, host, target, transformers, only, onlyBuildInfo, forSignature, skipsBuildInfo] = args;
    // Neither writes an output of a source file.
    if (onlyBuildInfo || forSignature) return emitFiles(...args);
    const { outFile, declaration, composite, emitDeclarationOnly } = host.getCompilerOptions();

    function emitOutputsOf(sources: readonly SourceFile[]): ts.EmitResult[] {
      const diagnostics = sources.flatMap(ourErrorsIn);
      if (diagnostics.length > 0) return [{ emitSkipped: true, diagnostics }];
      const file = outFile ? target : sources[0];
      const emitChecked = (kind: typeof only): ts.EmitResult => {
        const result = emitFiles(resolver, host, file, transformers, kind, false, false, true);
        return { ...result, diagnostics: place(result.diagnostics) };
      };
      if (only || emitDeclarationOnly || !sources.some(checkedOf)) return [emitChecked(only)];
      const hasDeclarations = (declaration || composite) && only !== EmitOnly.js;
      return [
        emitJavaScript(host, file, transformers),
        ...(hasDeclarations ? [emitChecked(EmitOnly.declarations)] : []),
      ];
    }

    const sources = tsc.getSourceFilesToEmit(host, target);
    const results = (outFile ? [sources] : sources.map((source) => [source])).flatMap(emitOutputsOf);
    if (!target && !skipsBuildInfo) results.push(emitFiles(resolver, host, undefined, transformers, only, true));
    return {
      emitSkipped: results.some(({ emitSkipped }) => emitSkipped),
      diagnostics: results.flatMap(({ diagnostics }) => diagnostics),
      emittedFiles: results.flatMap(({ emittedFiles }) => emittedFiles ?? []),
    };
  };
}

/** A function of its own, as a closure over the options would keep every old program of `--watch` alive. */
function lazyCompiledProgram(original: Tsc, program: ts.Program): () => ts.Program {
  let compiled: ts.Program | undefined;
  return () => (compiled ??= createCompiledProgram(original, program));
}
