// Loads the project's own tsc so that some of its functions can be replaced. The public API has no command line.
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { compileFunction } from "node:vm";
import type * as ts from "typescript";
import { tryReadText } from "../../../../hosts/files.ts";
import type { InstalledTypeScript } from "../../../../hosts/typescript.ts";
import { testedVersionsOf } from "../../../../hosts/versions.ts";
import { CheckError } from "../check-error.ts";

export interface TscSourceFile extends ts.SourceFile {
  version?: string;
  redirectInfo?: { unredirected: TscSourceFile };
}

export interface BuildInfo {
  version: string;
  /** Only an incremental build lists its files here. */
  fileNames?: string[];
  /** A build that is not incremental lists the names of its root files here. */
  root?: unknown[];
  /** Our signature. See build-info.ts. */
  breakIf?: string;
}

export interface EmitHost {
  getCompilerOptions(): ts.CompilerOptions;
  getSourceFile(name: string): TscSourceFile | undefined;
  getSourceFiles(): readonly TscSourceFile[];
  getBuildInfo(): BuildInfo | undefined;
}

export interface MapGenerator {
  addSource(name: string): number;
  setSourceContent(source: number, content: string): void;
  addMapping(line: number, column: number, source: number, sourceLine: number, sourceColumn: number): void;
}

/** The values of tsc's internal enum of the same name. */
export const EmitOnly = { js: 0, declarations: 1 } as const;

/** An `EmitOnly` value, or `true` for only declarations. With `false` or `undefined`, tsc emits everything. */
export type EmitOnlyArgument = number | boolean | undefined;

/** Top-level functions of tsc. Assigning to one of these properties replaces the function for all of tsc's calls. */
export interface Tsc {
  createCompilerHostWorker: (options: ts.CompilerOptions) => ts.CompilerHost;
  createProgram: (options: ts.CreateProgramOptions) => ts.Program;
  createSourceFile: typeof ts.createSourceFile;
  createSourceMapGenerator: (host: EmitHost, ...rest: unknown[]) => MapGenerator;
  emitFiles: (
    resolver: unknown,
    host: EmitHost,
    target: TscSourceFile | undefined,
    transformers: unknown,
    emitOnly: EmitOnlyArgument,
    onlyBuildInfo: boolean,
    forSignature?: boolean,
    skipsBuildInfo?: boolean,
  ) => ts.EmitResult;
  formatDiagnostic: typeof ts.formatDiagnostic;
  formatDiagnosticsWithColorAndContext: typeof ts.formatDiagnosticsWithColorAndContext;
  getBuildInfo: (path: string, text: string) => BuildInfo | undefined;
  getFilesInErrorForSummary: (diagnostics: readonly ts.Diagnostic[]) => unknown;
  getSourceFilesToEmit: (host: EmitHost, target: TscSourceFile | undefined) => readonly TscSourceFile[];
  getSourceFileVersionAsHashFromText: (host: ts.CompilerHost, text: string) => string;
  setGetSourceFileAsHashVersioned: (host: ts.CompilerHost) => void;
}

/** The names are written as the keys of an object, so that `satisfies` can prove that none is missing. */
const TSC_FUNCTION_NAMES = Object.keys({
  createCompilerHostWorker: 0,
  createProgram: 0,
  createSourceFile: 0,
  createSourceMapGenerator: 0,
  emitFiles: 0,
  formatDiagnostic: 0,
  formatDiagnosticsWithColorAndContext: 0,
  getBuildInfo: 0,
  getFilesInErrorForSummary: 0,
  getSourceFilesToEmit: 0,
  getSourceFileVersionAsHashFromText: 0,
  setGetSourceFileAsHashVersioned: 0,
} satisfies Record<keyof Tsc, 0>);

/** This statement of `_tsc.js` starts the compiler. */
const LAST_STATEMENT = "executeCommandLine(sys, noop, sys.args);";

export interface LoadedTsc {
  tsc: Tsc;
  system: ts.System;
  /** Runs tsc's command line, which ends the process when it is done. */
  run: (args: string[]) => void;
}

export function unknownTscError({ folder, version }: InstalledTypeScript): CheckError {
  return new CheckError(
    `break-if check: the tsc of TypeScript ${version} in ${folder} is not one that it knows. ` +
      `Install an unpatched ${testedVersionsOf("tsc")}.`,
  );
}

/** Evaluates `_tsc.js` with its last statement replaced by one that returns a getter and a setter for each function. */
export function loadTsc(typescript: InstalledTypeScript): LoadedTsc {
  const path = join(typescript.folder, "lib/_tsc.js");
  const text = tryReadText(path) ?? "";
  const end = text.lastIndexOf(LAST_STATEMENT);
  if (end < 0 || !TSC_FUNCTION_NAMES.every((name) => text.includes(`\nfunction ${name}(`))) {
    throw unknownTscError(typescript);
  }
  const accessors = TSC_FUNCTION_NAMES.map(
    (name) => `get ${name}() { return ${name}; }, set ${name}(f) { ${name} = f; }`,
  );
  const body = `${text.slice(0, end)}
    return { tsc: { ${accessors.join()} }, system: sys, run: (args) => executeCommandLine(sys, noop, args) };`;
  const scope = { require: createRequire(path), module: { exports: {} }, __filename: path, __dirname: dirname(path) };
  const load = compileFunction(body, Object.keys(scope), { filename: path }) as (...values: unknown[]) => LoadedTsc;
  return load(...Object.values(scope));
}
