// The part of TypeScript 7's `typescript/sync` that we use. The project is built with 6, which lacks these types.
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

/** A command line or a config file. */
export interface NativeSettings {
  fileNames: string[];
  /** With absolute paths, and numbers for names such as `es2022`. */
  options: NativeOptions;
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
  getConfiguredProject(config: string): { program: NativeProgram } | undefined;
  operation: { createdPrograms?: NativeProgram[] };
  dispose(): void;
}

export interface NativeApi {
  createSnapshot(params: {
    openProjects?: string[];
    openFiles?: string[];
    createPrograms?: { rootFiles: string[]; compilerOptions: NativeOptions }[];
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

/** By the path of each link. */
export type NativeLinks = Record<string, { target: string }>;

interface NativeFileSystem {
  serverFS: { useOS: unknown };
  createFileSystemLayer: (files: [path: string, text: string][], options: { symlinks?: NativeLinks }) => object;
}

const OTHER_FILE_OPERATIONS = ["getAccessibleEntries", "realpath", "stat", "writeFile", "removeFile"];

/** Each call of these costs the compiler a round trip. */
interface FileCallbacks {
  /** Gives the text to read in place of a file's, if any. */
  overlay?: (path: string) => string | undefined;
  /** Hears of each path before it is read or looked for. */
  onLookUp?: (path: string) => void;
}

/** Starts the compiler. */
export function openNative(
  typescript: InstalledTypeScript,
  { overlay, onLookUp }: FileCallbacks,
): { native: NativeModule; api: NativeApi; createFileSystemLayer: NativeFileSystem["createFileSystemLayer"] } {
  const native = typescript.require("typescript/sync") as NativeModule;
  const { serverFS, createFileSystemLayer } = typescript.require("typescript/fs") as NativeFileSystem;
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
