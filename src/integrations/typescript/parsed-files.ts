// Creates a series of classic TypeScript programs from texts that are not on disk.
import type TypeScript from "typescript";
import type { CompilerOptions, Diagnostic, ParsedCommandLine, Program, SourceFile } from "typescript";
import type { CheckerDiagnostic } from "./checked-file.ts";

/** Caches source files between programs, so that a file is parsed again only if its text has changed. */
export class ParsedFiles {
  readonly #files = new Map<string, SourceFile>();

  constructor(
    private readonly ts: typeof TypeScript,
    private readonly options: CompilerOptions,
  ) {}

  /**
   * `overlay` returns the text to use for a file, or `undefined` to read the file from disk. An `oldProgram` with the
   * same settings saves resolving the imports again.
   */
  createProgram(
    { fileNames, projectReferences }: Pick<ParsedCommandLine, "fileNames" | "projectReferences">,
    overlay: (path: string) => string | undefined,
    oldProgram?: Program,
  ): Program {
    const { ts, options } = this;
    const host = ts.createCompilerHost(options);
    host.getSourceFile = (name, settings) => {
      const text = overlay(name) ?? ts.sys.readFile(name);
      if (text === undefined) return undefined;
      if (this.#files.get(name)?.text !== text) {
        this.#files.set(name, ts.createSourceFile(name, text, settings, /* setParentNodes */ true));
      }
      return this.#files.get(name);
    };
    // Read the sources of referenced projects, since they may not have been built.
    Object.assign(host, { useSourceOfProjectReferenceRedirect: () => true });
    return ts.createProgram({ rootNames: fileNames, options, projectReferences, host, oldProgram });
  }
}

/** Joins all messages of a message chain into one. `toCheckerDiagnostic` keeps only the first. */
export function flattenDiagnostic(ts: typeof TypeScript, diagnostic: Diagnostic): CheckerDiagnostic {
  const { start = 0, length = 0, code, messageText } = diagnostic;
  return { start, end: start + length, code, message: ts.flattenDiagnosticMessageText(messageText, " ") };
}
