// The part of TypeScript 7's `typescript/sync` that we use. The project is built with 6, which lacks these types.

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
  relatedInformation?: NativeDiagnostic[];
}

type Getter = () => NativeDiagnostic[];

export interface NativeProgram {
  getCompilerOptions(): { outDir?: string } & Partial<
    Record<"composite" | "declaration" | "noEmit" | "noEmitOnError" | "pretty", boolean>
  >;
  getConfigFileParsingDiagnostics: Getter;
  getSyntacticDiagnostics: Getter;
  getProgramDiagnostics: Getter;
  getGlobalDiagnostics: Getter;
  getSemanticDiagnostics: Getter;
  getDeclarationDiagnostics: Getter;
  getSourceFileNames(): string[];
}

export interface NativeApi {
  createSnapshot(params: { openProjects: string[] }): {
    getConfiguredProject(config: string): { program: NativeProgram } | undefined;
  };
  close(): void;
}

export interface NativeModule {
  API: new (options: { cwd: string; fs: object }) => NativeApi;
  sortAndDeduplicateDiagnostics: (diagnostics: NativeDiagnostic[]) => NativeDiagnostic[];
  formatDiagnostics: (diagnostics: NativeDiagnostic[], host: NativeApi) => string;
  formatDiagnosticsWithColorAndContext: (diagnostics: NativeDiagnostic[], host: NativeApi) => string;
}
