// Opens what the command line names, with other text in place of the files that use the syntax.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { decode } from "../../../../hosts/encoding.ts";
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
import type { Compiler } from "./compiler.ts";
import type { NativeFlags } from "./flags.ts";
import { RunOverlay } from "./run-overlay.ts";

const STRING_OR_COMMENT = /"(?:[^"\\\n]|\\.)*"|\/\/.*|\/\*[^]*?\*\//g;

/** Errors in generated text must not stop the emit, so we apply this option ourselves. */
const ALWAYS_EMIT = { noEmitOnError: false };

/** As tsc does, and unlike an editor, a project then reads the declarations that its references have emitted. */
const READ_OUTPUTS = { disableSourceOfProjectReferenceRedirect: true };

/** A reference names a config file or its folder. */
export function configOf(path: string): string {
  return path.endsWith(".json") ? path : `${path.replace(/\/$/, "")}/tsconfig.json`;
}

export class NativeProject {
  /** Those of the config file and the command line together. */
  readonly options: NativeOptions;
  readonly configErrors: NativeDiagnostic[];
  readonly references: NonNullable<NativeSettings["projectReferences"]>;
  /** Whether it is only a list of references. */
  readonly isSolution: boolean;
  readonly roots: string[];
  private readonly config?: { path: string; text: string; end: number };

  /** Gives nothing if the config cannot be read. A project shares its `overlay` with its references. */
  static read(compiler: Compiler, flags: NativeFlags, overlay = new RunOverlay()): NativeProject | undefined {
    const parsed = flags.config === undefined ? undefined : readConfig(compiler.api, flags.config);
    if (flags.config !== undefined && !parsed) return undefined;
    return new NativeProject(compiler, flags, parsed, overlay);
  }

  private constructor(
    readonly compiler: Compiler,
    private readonly flags: NativeFlags,
    parsed: NativeSettings | undefined,
    readonly overlay: RunOverlay,
  ) {
    const unset = Object.entries(flags.overrides).filter(([, value]) => value === null);
    this.options = { ...parsed?.options, ...flags.options, ...Object.fromEntries(unset) };
    this.configErrors = parsed?.errors ?? [];
    this.roots = (parsed ?? flags).fileNames;
    this.references = parsed?.projectReferences ?? [];
    this.isSolution = parsed?.fileNames.length === 0 && Array.isArray(parsed.raw?.references);
    if (flags.config === undefined) return;
    if (compiler.api.readConfigFile(flags.config).error) {
      // Only a program lists all errors in the JSON itself.
      const broken = compiler.load({ openProjects: [flags.config] }).getConfiguredProject(flags.config);
      this.configErrors = broken?.program.getConfigFileParsingDiagnostics() ?? this.configErrors;
    }

    // The API opens a config only as it is. Of two `compilerOptions`, the last counts and errors point at the first.
    const text = textOrNothing(flags.config);
    const code = text.replace(STRING_OR_COMMENT, (match) => (match[0] === '"' ? match : " ".repeat(match.length)));
    const written = parsed?.raw?.compilerOptions as object;
    const options = JSON.stringify({ ...written, ...flags.overrides, ...ALWAYS_EMIT, ...READ_OUTPUTS });
    const end = code.trimEnd().endsWith("}") ? code.lastIndexOf("}") : code.length;
    const before = code.trim() === "" ? "{" : /[{,]$/.test(code.slice(0, end).trimEnd()) ? "" : ",";
    this.config = { path: resolve(flags.config), text, end };
    overlay.texts.set(this.config.path, `${text.slice(0, end)}\n${before}"compilerOptions":${options}}`);
  }

  /** `lower` gives the text to read in place of a script's, if any. The program serves until the next is opened. */
  open(lower: (source: string, path: string) => string | undefined): NativeProgram {
    const texts = new Map(this.overlay.texts);
    const links = this.overlay.linksFrom([...this.roots, ...texts.keys()]);
    const seen = new Set<string>();
    const lowerNew = (paths: string[]): void => {
      for (const path of paths.filter((one) => !seen.has(one) && mayBeChecked(one))) {
        seen.add(path);
        this.compiler.onLookUp?.(path);
        const text = lower(textOrNothing(path), path);
        if (text !== undefined) texts.set(path, text);
      }
    };
    lowerNew(this.roots);
    for (;;) {
      const [program, count] = [this.load(texts, links), texts.size];
      // A file that is only imported shows up now. Loading again costs less than being asked about every file.
      lowerNew(program.getSourceFileNames());
      if (texts.size === count) return program;
    }
  }

  private load(texts: Map<string, string>, links: NativeLinks): NativeProgram {
    const { compiler, config, flags } = this;
    const ofFiles = { rootFiles: flags.fileNames, compilerOptions: { ...flags.options, ...ALWAYS_EMIT } };
    const program = config
      ? compiler.load({ openProjects: [config.path] }, texts, links).getConfiguredProject(config.path)?.program
      : compiler.load({ createPrograms: [ofFiles] }, texts, links).operation.createdPrograms?.[0];
    if (!program) throw new CheckError(`break-if check: TypeScript could not open ${config?.path}.`);
    return program;
  }

  /** Undoes the traces of how the project was opened: text added to the config, and paths made absolute. */
  asTscHasIt(diagnostic: NativeDiagnostic): NativeDiagnostic {
    const { config } = this;
    const { fileName, pos, code, category, text, messageChain } = diagnostic;
    const relatedInformation = diagnostic.relatedInformation?.map((related) => this.asTscHasIt(related));
    if (!config && !fileName) {
      const asWritten = (message: string, arg: string): string =>
        message.replace(`'${withSlashes(resolve(arg))}'`, () => `'${arg}'`);
      const files = this.flags.args.filter((arg) =>
        this.flags.fileNames.some((name) => resolve(name) === resolve(arg)),
      );
      return { ...diagnostic, text: files.reduce(asWritten, text), relatedInformation };
    }
    if (!config || !fileName || resolve(fileName) !== config.path) return { ...diagnostic, relatedInformation };
    if (pos >= config.end) return { pos: -1, end: -1, code, category, text, messageChain, relatedInformation };
    const lines = config.text.split(/(?<=\n)/);
    const sourceLines = diagnostic.sourceLines?.map(({ line }) => ({ line, text: lines[line] ?? "" }));
    return { ...diagnostic, sourceLines, relatedInformation };
  }
}

export function readConfig(api: NativeApi, path: string): NativeSettings | undefined {
  try {
    return api.parseConfigFile(path);
  } catch (error) {
    if (!String(error).includes("could not read file")) throw error;
    return undefined;
  }
}

/** TypeScript reports by itself what cannot be read. */
export function textOrNothing(path: string): string {
  try {
    const bytes = readFileSync(path);
    const { text, problem } = decode(bytes, path);
    return problem ? bytes.toString() : text;
  } catch {
    return "";
  }
}
