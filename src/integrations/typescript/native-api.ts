// Declares and starts the part of TypeScript 7's `typescript/sync` API that we use. This project is built with
// TypeScript 6, which lacks these types.
import type { SourceFile, TypeChecker } from "typescript";
import type { InstalledTypeScript } from "../../hosts/typescript.ts";

interface LineAndCharacter {
  line: number;
  character: number;
}

export interface NativeDiagnostic {
  fileName?: string;
  pos: number;
  end: number;
  startPosition?: LineAndCharacter;
  endPosition?: LineAndCharacter;
  sourceLines?: { line: number; text: string }[];
  code: number;
  category: number;
  text: string;
  messageChain?: NativeDiagnostic[];
  relatedInformation?: NativeDiagnostic[];
}

export type NativeOptions = Record<string, unknown>;

/** A parsed command line or config file. */
export interface NativeSettings {
  fileNames: string[];
  /** Paths are absolute here, and names such as `es2022` have become numbers. */
  options: NativeOptions;
  /** The config's JSON, or the options that the command line names. */
  raw?: Record<string, unknown>;
  projectReferences?: { path: string; circular?: boolean }[];
  errors: NativeDiagnostic[];
}

export interface NativeOutputFile {
  text: string;
  sourceFileName?: string;
}

export interface NativeOutput {
  emitSkipped: boolean;
  diagnostics: NativeDiagnostic[];
  outputFiles: Map<string, NativeOutputFile>;
}

type NativeGetter = (file?: string) => NativeDiagnostic[];

export interface NativeProgram {
  id: string;
  /** The tree and the checker have most of the classic members, so the classic types stand in for theirs. */
  getSourceFile(file: string): SourceFile | undefined;
  getProject(): { checker: TypeChecker };
  getConfigFileParsingDiagnostics: NativeGetter;
  getSyntacticDiagnostics: NativeGetter;
  getProgramDiagnostics: NativeGetter;
  getGlobalDiagnostics: NativeGetter;
  getSemanticDiagnostics: NativeGetter;
  getDeclarationDiagnostics: NativeGetter;
  getSourceFileNames(): string[];
  emitToString(): NativeOutput;
  getJavaScriptEmit(files: string[]): NativeOutput;
  getDeclarationEmit(files: string[]): NativeOutput;
}

export interface NativeSnapshot {
  getDefaultProjectForFile(file: string): { configFileName?: string; program: NativeProgram } | undefined;
  getConfiguredProject(config: string): { configFileName: string; program: NativeProgram } | undefined;
  getProgram(id: string): NativeProgram | undefined;
  /** Returns a new snapshot with other texts for some files. This one stays usable. */
  update(params: { fileSystem: object; ensurePrograms: true }): NativeSnapshot;
  operation: { createdPrograms?: NativeProgram[] };
  dispose(): void;
}

export interface NativeApi {
  createSnapshot(params: {
    openProjects?: string[];
    openFiles?: string[];
    createPrograms?: {
      rootFiles: string[];
      compilerOptions: NativeOptions;
      options?: Pick<NativeSettings, "projectReferences">;
    }[];
    fileSystem?: object;
  }): NativeSnapshot;
  parseCommandLine(args: string[]): NativeSettings;
  parseConfigFile(path: string): NativeSettings;
  readConfigFile(path: string): { error?: NativeDiagnostic };
  close(): void;
}

export interface NativeModule {
  API: new (options: { cwd: string; fs: object }) => NativeApi;
  sortAndDeduplicateDiagnostics: (diagnostics: NativeDiagnostic[]) => NativeDiagnostic[];
  formatDiagnostics: (diagnostics: NativeDiagnostic[], host: NativeApi) => string;
  formatDiagnosticsWithColorAndContext: (diagnostics: NativeDiagnostic[], host: NativeApi) => string;
}

/** Symbolic links for the compiler's virtual file system. The keys are the paths of the links. */
export type NativeLinks = Record<string, { target: string }>;

interface NativeFileSystem {
  serverFS: { useOS: unknown };
  createFileSystemLayer: (files: [path: string, text: string][], options: { symlinks?: NativeLinks }) => object;
}

/** The compiler always does these on the real disk. */
const OTHER_FILE_OPERATIONS = ["getAccessibleEntries", "realpath", "stat", "writeFile", "removeFile"];

/** Both are optional because each call costs a round trip from the compiler's process. */
interface FileCallbacks {
  /** Returns the text to use for a file, or `undefined` to read the file from disk. */
  overlay?: (path: string) => string | undefined;
  /** This is called with each path before the compiler reads it from disk or tests whether it exists. */
  onLookUp?: (path: string) => void;
}

/** Starts the compiler's process. The caller must end it with `api.close()`. */
export function openNative(
  typescript: InstalledTypeScript,
  { overlay, onLookUp }: FileCallbacks,
): { native: NativeModule; api: NativeApi; createFileSystemLayer: NativeFileSystem["createFileSystemLayer"] } {
  const native = typescript.require("typescript/sync") as NativeModule;
  const { serverFS, createFileSystemLayer } = typescript.require("typescript/fs") as NativeFileSystem;
  // `useOS` means "use the real disk", both in place of a callback and as a callback's result.
  const { useOS } = serverFS;
  function lookUp(path: string): unknown {
    onLookUp?.(path);
    return useOS;
  }
  const exists = onLookUp ? lookUp : useOS;
  const readFile = overlay ? (path: string): unknown => overlay(path) ?? lookUp(path) : exists;
  const otherOperations = Object.fromEntries(OTHER_FILE_OPERATIONS.map((name) => [name, useOS]));
  const fs = { ...otherOperations, readFile, fileExists: exists, directoryExists: exists };
  return { native, api: new native.API({ cwd: process.cwd(), fs }), createFileSystemLayer };
}
