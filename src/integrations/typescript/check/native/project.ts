// Opens what the command line names, answering TypeScript's reads of files that use the syntax with other text.
import { readFileSync } from "node:fs";
import { resolve, sep } from "node:path";
import { decode } from "../../../shared/encoding.ts";
import { mayBeChecked } from "../../checked-file.ts";
import type { InstalledTypeScript } from "../../../../hosts/typescript.ts";
import {
  openNative,
  type NativeApi,
  type NativeDiagnostic,
  type NativeOptions,
  type NativeProgram,
} from "../../native-api.ts";
import { CheckError } from "../check-error.ts";
import type { NativeFlags } from "./flags.ts";

const STRING_OR_COMMENT = /"(?:[^"\\\n]|\\.)*"|\/\/.*|\/\*[^]*?\*\//g;

/** Errors in generated text must not stop the emit, so we apply this option ourselves. */
const ALWAYS_EMIT = { noEmitOnError: false };

export class NativeProject {
  /** Those of the config file and the command line together. */
  readonly options: NativeOptions;
  readonly configErrors: NativeDiagnostic[];
  private readonly config?: { path: string; text: string; overridden: string; end: number };

  constructor(
    private readonly typescript: InstalledTypeScript,
    api: NativeApi,
    private readonly flags: NativeFlags,
  ) {
    const parsed = flags.config === undefined ? undefined : api.parseConfigFile(flags.config);
    const unset = Object.entries(flags.overrides).filter(([, value]) => value === null);
    this.options = { ...parsed?.options, ...flags.options, ...Object.fromEntries(unset) };
    this.configErrors = parsed?.errors ?? [];
    if (flags.config === undefined) return;
    if (api.readConfigFile(flags.config).error) {
      // Only a program lists all errors in the JSON itself.
      const broken = api.createSnapshot({ openProjects: [flags.config] }).getConfiguredProject(flags.config);
      this.configErrors = broken?.program.getConfigFileParsingDiagnostics() ?? this.configErrors;
    }

    // The API opens a config only as it is. Of two `compilerOptions`, the last counts and errors point at the first.
    const text = textOrNothing(flags.config);
    const code = text.replace(STRING_OR_COMMENT, (match) => (match[0] === '"' ? match : " ".repeat(match.length)));
    const options = JSON.stringify({ ...(parsed?.raw?.compilerOptions as object), ...flags.overrides, ...ALWAYS_EMIT });
    const end = code.trimEnd().endsWith("}") ? code.lastIndexOf("}") : code.length;
    const before = code.trim() === "" ? "{" : /[{,]$/.test(code.slice(0, end).trimEnd()) ? "" : ",";
    const overridden = `${text.slice(0, end)}\n${before}"compilerOptions":${options}}`;
    this.config = { path: resolve(flags.config), text, overridden, end };
  }

  /** `lower` gives the text to read in place of a script's, if any. */
  async open<T>(
    lower: (source: string, path: string) => string | undefined,
    use: (program: NativeProgram) => T | Promise<T>,
  ): Promise<T> {
    const { config, flags } = this;
    const { api } = await openNative(this.typescript, (path) => {
      if (mayBeChecked(path)) return lower(textOrNothing(path), path);
      return resolve(path) === config?.path ? config.overridden : undefined;
    });
    try {
      const program = config
        ? api.createSnapshot({ openProjects: [config.path] }).getConfiguredProject(config.path)?.program
        : api.createProgram(flags.fileNames, { ...flags.options, ...ALWAYS_EMIT });
      if (!program) throw new CheckError(`break-if check: TypeScript could not open ${config?.path}.`);
      return await use(program);
    } finally {
      api.close();
    }
  }

  /** Undoes the traces of how the project was opened: text added to the config, and paths made absolute. */
  asTscHasIt(diagnostic: NativeDiagnostic): NativeDiagnostic {
    const { config } = this;
    const { fileName, pos, code, category, text, messageChain } = diagnostic;
    const relatedInformation = diagnostic.relatedInformation?.map((related) => this.asTscHasIt(related));
    if (!config && !fileName) {
      const asWritten = (message: string, arg: string): string =>
        message.replace(`'${resolve(arg).replaceAll(sep, "/")}'`, () => `'${arg}'`);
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

/** TypeScript reports by itself what cannot be read. */
function textOrNothing(path: string): string {
  try {
    const bytes = readFileSync(path);
    const { text, problem } = decode(bytes, path);
    return problem ? bytes.toString() : text;
  } catch {
    return "";
  }
}
