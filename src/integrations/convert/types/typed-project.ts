// Type-checks files of one project as `break-if check` would, before and after their conversion.
import type { SourceFile, TypeChecker } from "typescript";
import { memoize } from "../../../collections.ts";
import { tryReadText } from "../../../hosts/files.ts";
import { unchanged, type Lowered } from "../../../text/index.ts";
import { checkedFile, type CheckedFile } from "../../typescript/checked-file.ts";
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

const checkableTextOf = (source: string, path: string): CheckableText => ({
  source,
  checked: checkedFile(source, path),
});

const codeToCheck = ({ source, checked }: CheckableText): string => checked?.lowered.code ?? source;

/** Paths have forward slashes here, as they have in TypeScript. */
export class TypedProject {
  #loaded: LoadedProgram | undefined;

  /** `paths` are the files to convert. `unsaved` has the text of each file that is not to be read from disk. */
  constructor(
    private readonly compiler: ProjectCompiler,
    private readonly paths: string[],
    private readonly unsaved: ReadonlyMap<string, string>,
  ) {}

  readonly #textAt = memoize((path: string): CheckableText | undefined => {
    const source = this.unsaved.get(path) ?? tryReadText(path);
    return source === undefined ? undefined : checkableTextOf(source, path);
  });

  /** Checks one of the files as it is. */
  readonly before = memoize((path: string): TypedText =>
    this.#typedText(this.#program.fileAt(path), this.#textAt(path)!),
  );

  /** Gives some of the files other texts. The result checks one of those, and is valid until the next call. */
  after(sources: Map<string, string>): (path: string) => TypedText {
    const texts = new Map([...sources].map(([path, source]) => [path, checkableTextOf(source, path)]));
    const fileAt = this.#program.withTexts(new Map([...texts].map(([path, text]) => [path, codeToCheck(text)])));
    return (path) => this.#typedText(fileAt(path), texts.get(path)!);
  }

  get #program(): LoadedProgram {
    this.#loaded ??= this.#loadEnoughFiles();
    return this.#loaded;
  }

  /**
   * The project's declaration files are mostly enough beside the files' imports, and are much less to read. Only if a
   * name is then missing does this take all the project's files.
   */
  #loadEnoughFiles(): LoadedProgram {
    const { compiler, paths } = this;
    const read = (path: string): string | undefined => {
      const text = this.#textAt(path);
      return text && codeToCheck(text);
    };
    const declarationFiles = compiler.fileNames.filter((name) => /\.d\.[cm]?ts$/.test(name));
    const fewRoots = new Set([...paths, ...declarationFiles]);
    const allRoots = new Set([...fewRoots, ...compiler.fileNames]);
    const program = compiler.load([...fewRoots], read);
    const lacksName = (path: string): boolean =>
      program.fileAt(path).errors.some(({ code }) => NOT_FOUND_CODES.has(code));
    return allRoots.size > fewRoots.size && paths.some(lacksName) ? compiler.load([...allRoots], read) : program;
  }

  #typedText({ checker, file, errors }: ProgramFile, { source, checked }: CheckableText): TypedText {
    const mapped = checked?.mapDiagnostics(errors, (error) => error, /* isSyntaxError */ false);
    const inSource = mapped?.map(([{ code }, { start }]) => ({ start, code })) ?? errors;
    const { toSource } = checked?.lowered ?? unchanged(source);
    return { ts: this.compiler.ts, checker, file, toSource, errors: inSource };
  }
}
