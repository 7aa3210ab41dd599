// Opens a tsconfig.json, or the files on the command line, with lowered text in place of our files.
import { resolve } from "node:path";
import { tryReadText } from "../../../../hosts/files.ts";
import { withSlashes } from "../../../shared/paths.ts";
import { mayBeChecked } from "../../checked-file.ts";
import type {
  NativeApi,
  NativeDiagnostic,
  NativeLinks,
  NativeOptions,
  NativeProgram,
  NativeSettings,
} from "../../native-api.ts";
import { CheckError } from "../check-error.ts";
import type { NativeCompiler } from "./compiler.ts";
import { appendCompilerOptions } from "./config-overrides.ts";
import type { NativeFlags } from "./flags.ts";
import { RunOverlay } from "./run-overlay.ts";

/** Errors in generated text must not stop the emit, so `compileProject` applies `noEmitOnError` itself. */
const ALWAYS_EMIT = { noEmitOnError: false };

/** With this, a project reads the declarations that its references emit, as in tsc. An editor reads their sources. */
const READ_OUTPUTS = { disableSourceOfProjectReferenceRedirect: true };

/** Returns the config file of a project reference, whose `path` names either that file or its folder. */
export function referencedConfigPath(path: string): string {
  return path.endsWith(".json") ? path : `${path.replace(/\/$/, "")}/tsconfig.json`;
}

export class NativeProject {
  /** The options of the config file and of the command line, merged. */
  readonly options: NativeOptions;
  readonly configErrors: NativeDiagnostic[];
  readonly references: NonNullable<NativeSettings["projectReferences"]>;
  /** Whether the config has no files and only lists references. */
  readonly isSolution: boolean;
  /** The files that the config or the command line names, without those that are only imported. */
  readonly roots: string[];
  /** `text` is the config as it is on disk. In the text that the compiler reads, our options start at `addedAt`. */
  private readonly config?: { path: string; text: string; addedAt: number };

  /** Returns `undefined` if the config cannot be read. A project shares its `overlay` with its references. */
  static read(compiler: NativeCompiler, flags: NativeFlags, overlay = new RunOverlay()): NativeProject | undefined {
    const parsed = flags.config === undefined ? undefined : tryParseNativeConfig(compiler.api, flags.config);
    if (flags.config !== undefined && !parsed) return undefined;
    return new NativeProject(compiler, flags, parsed, overlay);
  }

  private constructor(
    readonly compiler: NativeCompiler,
    private readonly flags: NativeFlags,
    parsed: NativeSettings | undefined,
    readonly overlay: RunOverlay,
  ) {
    // A flag such as `--outDir null` unsets the config's option.
    const nullOverrides = Object.entries(flags.overrides).filter(([, value]) => value === null);
    this.options = { ...parsed?.options, ...flags.options, ...Object.fromEntries(nullOverrides) };
    this.configErrors = parsed?.errors ?? [];
    this.roots = (parsed ?? flags).fileNames;
    this.references = parsed?.projectReferences ?? [];
    this.isSolution = parsed?.fileNames.length === 0 && Array.isArray(parsed.raw?.references);
    if (flags.config === undefined) return;
    if (compiler.api.readConfigFile(flags.config).error) {
      // The JSON itself is malformed. Only a program lists all of its errors.
      const broken = compiler.load({ openProjects: [flags.config] }).getConfiguredProject(flags.config);
      this.configErrors = broken?.program.getConfigFileParsingDiagnostics() ?? this.configErrors;
    }

    const text = tryReadText(flags.config) ?? "";
    const writtenOptions = parsed?.raw?.compilerOptions as object;
    const changed = appendCompilerOptions(text, {
      ...writtenOptions,
      ...flags.overrides,
      ...ALWAYS_EMIT,
      ...READ_OUTPUTS,
    });
    this.config = { path: resolve(flags.config), text, addedAt: changed.addedAt };
    overlay.texts.set(this.config.path, changed.text);
  }

  /**
   * Loads the project's program. `lower` returns the text to use for a script, or `undefined` to leave the script as
   * it is. The program can be used only until the compiler loads another, for this project or any other.
   */
  open(lower: (source: string, path: string) => string | undefined): NativeProgram {
    const texts = new Map(this.overlay.texts);
    const links = this.overlay.linksFrom([...this.roots, ...texts.keys()]);
    const seen = new Set<string>();
    const lowerUnseen = (paths: string[]): void => {
      for (const path of paths) {
        if (seen.has(path) || !mayBeChecked(path)) continue;
        seen.add(path);
        this.compiler.onLookUp?.(path);
        // TypeScript itself reports a file that cannot be read.
        const text = lower(tryReadText(path) ?? "", path);
        if (text !== undefined) texts.set(path, text);
      }
    };
    lowerUnseen(this.roots);
    for (;;) {
      const program = this.load(texts, links);
      const loadedTextCount = texts.size;
      // Only the loaded program reveals the files that are merely imported. If any of them is ours, the program must be
      // loaded again. That costs less than a callback from the compiler for every file.
      lowerUnseen(program.getSourceFileNames());
      if (texts.size === loadedTextCount) return program;
    }
  }

  private load(texts: Map<string, string>, links: NativeLinks): NativeProgram {
    const { compiler, config, flags } = this;
    let program: NativeProgram | undefined;
    if (config) {
      const snapshot = compiler.load({ openProjects: [config.path] }, texts, links);
      program = snapshot.getConfiguredProject(config.path)?.program;
    } else {
      const request = { rootFiles: flags.fileNames, compilerOptions: { ...flags.options, ...ALWAYS_EMIT } };
      const snapshot = compiler.load({ createPrograms: [request] }, texts, links);
      program = snapshot.operation.createdPrograms?.[0];
    }
    if (!program) throw new CheckError(`break-if check: TypeScript could not open ${config?.path}.`);
    return program;
  }

  /**
   * Returns the diagnostic as tsc would report it. This hides two traces of how we open a project: the options that we
   * added to the config's text, and the absolute paths in place of the command line's file names.
   */
  restoreDiagnostic(diagnostic: NativeDiagnostic): NativeDiagnostic {
    const { config } = this;
    const { fileName, pos, code, category, text, messageChain } = diagnostic;
    const relatedInformation = diagnostic.relatedInformation?.map((related) => this.restoreDiagnostic(related));
    if (!config && !fileName) return { ...diagnostic, text: this.restoreFileArguments(text), relatedInformation };

    const isInConfig = config && fileName && resolve(fileName) === config.path;
    if (!isInConfig) return { ...diagnostic, relatedInformation };
    // An error in the added options is about the command line, so it has no location.
    if (pos >= config.addedAt) return { pos: -1, end: -1, code, category, text, messageChain, relatedInformation };
    // The quoted lines come from the config on disk, since the compiler's last line may differ.
    const linesWithBreaks = config.text.split(/(?<=\n)/);
    const sourceLines = diagnostic.sourceLines?.map(({ line }) => ({ line, text: linesWithBreaks[line] ?? "" }));
    return { ...diagnostic, sourceLines, relatedInformation };
  }

  /** Spells the files in a message as the command line does: `'/app/a.ts'` becomes `'a.ts'`. */
  private restoreFileArguments(message: string): string {
    const { args, fileNames } = this.flags;
    const fileArguments = args.filter((arg) => fileNames.some((name) => resolve(name) === resolve(arg)));
    let restored = message;
    for (const arg of fileArguments) restored = restored.replace(`'${withSlashes(resolve(arg))}'`, () => `'${arg}'`);
    return restored;
  }
}

/** Parses a tsconfig.json. Returns `undefined` if it cannot be read. Other problems are in the result's `errors`. */
export function tryParseNativeConfig(api: NativeApi, path: string): NativeSettings | undefined {
  try {
    return api.parseConfigFile(path);
  } catch (error) {
    if (!String(error).includes("could not read file")) throw error;
    return undefined;
  }
}
