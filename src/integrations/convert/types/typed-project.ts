// Type-checks files of one project as `break-if check` would, before and after their conversion.
import type { SourceFile, TypeChecker } from "typescript";
import { memoize } from "../../../collections.ts";
import { tryReadText } from "../../../hosts/files.ts";
import { unchanged, type Lowered } from "../../../text/index.ts";
import { checkedFile, mayBeChecked, type CheckedFile } from "../../typescript/checked-file.ts";
import type { LoadedProgram, ProgramFile, ProjectCompiler, TypeScriptNames } from "./compiler.ts";

/** One text of a file, as the type checker sees it. */
export interface TypedText {
  ts: TypeScriptNames;
  checker: TypeChecker;
  file: SourceFile;
  toSource: Lowered["toSource"];
  /** TypeScript's errors. Each `start` is an offset in the text before lowering. */
  errors: { start: number; code: number }[];
}

interface CheckableText {
  source: string;
  /** This is `undefined` for a plain file. */
  checked: CheckedFile | undefined;
}

/** TypeScript's error codes for a name, a namespace, a module or a property that it cannot find. */
const NOT_FOUND_CODES = new Set([2304, 2307, 2339, 2503, 2552, 2580, 2583, 2584, 2591, 2792]);

/** Whether the file is a declaration file, a script, or a module that augments others. */
function mayDeclareGlobally(path: string): boolean {
  if (!mayBeChecked(path)) return true;
  const text = tryReadText(path) ?? "";
  return /\bdeclare\s+(module|global)\b/.test(text) || !/^(import|export)\b/m.test(text);
}

const checkableTextOf = (source: string, path: string): CheckableText => ({
  source,
  checked: checkedFile(source, path),
});

const codeToCheck = ({ source, checked }: CheckableText): string => checked?.lowered.code ?? source;

/** Paths have forward slashes here, as they have in TypeScript. */
export interface ProjectInput {
  /** The files to convert. */
  paths: string[];
  /** Returns the text of a file, or `undefined` to read it from disk. */
  unsavedTextOf: (path: string) => string | undefined;
  /** The lint rule sets this to false: it makes a program for each file, so each must be small. */
  loadsAllFiles: boolean;
}

export class TypedProject {
  #loaded: LoadedProgram | undefined;

  constructor(
    private readonly compiler: ProjectCompiler,
    private readonly input: ProjectInput,
  ) {}

  readonly #textAt = memoize((path: string): CheckableText | undefined => {
    const source = this.input.unsavedTextOf(path) ?? tryReadText(path);
    return source === undefined ? undefined : checkableTextOf(source, path);
  });

  /** Checks one of the files as it is. */
  readonly check = memoize((path: string): TypedText =>
    this.#typedText(this.#program.fileAt(path), this.#textAt(path)!),
  );

  /** Gives some of the files other texts. The result checks one of those, and is valid until the next call. */
  withSources(sources: Map<string, string>): (path: string) => TypedText {
    const texts = new Map([...sources].map(([path, source]) => [path, checkableTextOf(source, path)]));
    const fileAt = this.#program.withTexts(new Map([...texts].map(([path, text]) => [path, codeToCheck(text)])));
    return (path) => this.#typedText(fileAt(path), texts.get(path)!);
  }

  get #program(): LoadedProgram {
    this.#loaded ??= this.#loadEnoughFiles();
    return this.#loaded;
  }

  /**
   * Without `loadsAllFiles`, this loads the files to convert, their imports, and the files that may declare something
   * for all others. Only if a name is then missing does it load the whole project.
   */
  #loadEnoughFiles(): LoadedProgram {
    const { compiler } = this;
    const { paths, loadsAllFiles } = this.input;
    const read = (path: string): string | undefined => {
      const text = this.#textAt(path);
      return text && codeToCheck(text);
    };
    const allRoots = [...new Set([...paths, ...compiler.fileNames])];
    if (loadsAllFiles) return compiler.load(allRoots, read);

    const fewRoots = allRoots.filter((path) => paths.includes(path) || mayDeclareGlobally(path));
    const program = compiler.load(fewRoots, read);
    const lacksName = (path: string): boolean =>
      program.fileAt(path).errors.some(({ code }) => NOT_FOUND_CODES.has(code));
    return allRoots.length > fewRoots.length && paths.some(lacksName) ? compiler.load(allRoots, read) : program;
  }

  #typedText({ checker, file, errors }: ProgramFile, { source, checked }: CheckableText): TypedText {
    const mapped = checked?.mapDiagnostics(errors, (error) => error, /* isSyntaxError */ false);
    const inSource = mapped?.map(([{ code }, { start }]) => ({ start, code })) ?? errors;
    const { toSource } = checked?.lowered ?? unchanged(source);
    return { ts: this.compiler.ts, checker, file, toSource, errors: inSource };
  }
}
