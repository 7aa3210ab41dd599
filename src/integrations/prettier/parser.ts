// The parser that we give Prettier. A plain file goes straight to the previous parser. One of our files is formatted
// while it is "parsed", by nested runs of Prettier, and the outer run gets a tree that prints as their result.
import type { Parser, ParserOptions, Printer } from "prettier";
import { checkVersion } from "../../hosts/versions.ts";
import { missingDetailMessage } from "../../hosts/warnings.ts";
import type { AnalyzedFile } from "../../text/tree.ts";
import { andThen, type MaybePromise } from "../shared/maybe-promise.ts";
import { analyzeAs, tryAnalyzeAs } from "./analyze.ts";
import { mask } from "./mask.ts";
import { preprocessAroundForms } from "./preprocess.ts";
import type { PreviousParser } from "./previous-parser.ts";
import { printerWithForms } from "./printer.ts";
import type { RunningPrettier } from "./running.ts";
import { formatSelection } from "./selection.ts";
import { formatUntilSettled } from "./settle.ts";
import { unmask, verbatimProgram, type PrettierNode } from "./unmask.ts";

/**
 * For a selection Prettier parses twice: first the file, and then the part that it has cut out. The first call leaves
 * the formatted part on the options under this key, for the second.
 */
const FORMATTED_PART = Symbol("formatted part");
type FormatOptions = ParserOptions & { [FORMATTED_PART]?: string };

const isSelection = (text: string, { rangeStart, rangeEnd, parentParser }: FormatOptions): boolean =>
  !parentParser && (rangeStart > 0 || rangeEnd < text.length);

/** Returns the previous parser's tree, with the forms restored. `analyzed` is `undefined` for a plain file. */
async function parseWithPrevious(
  text: string,
  analyzed: AnalyzedFile | undefined,
  options: FormatOptions,
  previous: PreviousParser,
): Promise<unknown> {
  const parser = await previous.parser;
  // Prettier has copied `locStart` and `locEnd` from our wrapper, but they must fit the parser that builds the tree.
  Object.assign(options, { locStart: parser.locStart ?? options.locStart, locEnd: parser.locEnd ?? options.locEnd });
  // Plugins written for Prettier 2 expect the options as the third argument.
  const parse = (code: string, options: ParserOptions): unknown =>
    (parser.parse as (...parameters: unknown[]) => unknown)(code, options, options);
  if (!analyzed) return parse(text, previous.optionsFor());
  const masked = mask(analyzed);
  const root = (await parse(masked.code, previous.optionsFor(masked.code))) as PrettierNode;
  unmask(root, masked, analyzed.analysis.forms);
  return root;
}

/** Returns `base` with our `preprocess` and `parse`. `extensions`, such as ".ts", name the dialects that it reads. */
export function wrapParser(
  prettier: RunningPrettier,
  base: Parser,
  extensions: string[],
  getPrevious: (options: FormatOptions) => PreviousParser,
): Parser {
  function extendPrinter(options: FormatOptions): Printer {
    const printer = printerWithForms(options.printer as Printer, prettier.builders);
    options.printer = printer;
    return printer;
  }

  /**
   * Formats the whole text until it settles, and returns the result of each pass. Throws if a pass has not used our
   * printer, since Prettier's own would print the masks of the forms.
   */
  async function formatInPasses(text: string, options: FormatOptions): Promise<string[]> {
    let lastPassUsedOurPrinter = true;
    function assertOurPrinterWasUsed(): void {
      if (lastPassUsedOurPrinter) return;
      throw new Error(missingDetailMessage("Prettier", "it does not take our printer", "The file was not formatted."));
    }
    function parseForPass(code: string, passOptions: FormatOptions): Promise<unknown> {
      assertOurPrinterWasUsed();
      lastPassUsedOurPrinter = false;
      const printer = extendPrinter(passOptions);
      passOptions.printer = {
        ...printer,
        print(...args: Parameters<Printer["print"]>) {
          lastPassUsedOurPrinter = true;
          return printer.print(...args);
        },
      };
      return parseWithPrevious(code, analyzeAs(code, extensions), passOptions, getPrevious(passOptions));
    }
    const passes = await formatUntilSettled(prettier, text, options, { ...base, parse: parseForPass });
    assertOurPrinterWasUsed();
    return passes;
  }

  function preprocess(text: string, options: FormatOptions): MaybePromise<string> {
    if (FORMATTED_PART in options) return text;
    const previous = getPrevious(options);
    return andThen(previous.parser, (parser) => {
      if (!parser.preprocess) return text;
      let analyzed;
      try {
        analyzed = analyzeAs(text, extensions);
      } catch {
        // `parse` reports the error, with a code frame.
        return text;
      }
      if (!analyzed) return parser.preprocess(text, previous.optionsFor());
      // With `insertPragma`, a whole file only looks like a selection.
      const isWholeFileWithPragma = options.insertPragma && options.rangeStart === 0;
      // A plugin that sorts the imports would move the selected code.
      if (isSelection(text, options) && !isWholeFileWithPragma) return text;
      return preprocessAroundForms(analyzed, (code) => parser.preprocess!(code, previous.optionsFor(code)));
    });
  }

  async function parse(preprocessed: MaybePromise<string>, options: FormatOptions): Promise<unknown> {
    // Older versions of Prettier do not await the result of `preprocess`.
    const text = await preprocessed;
    options.originalText = text;
    if (options[FORMATTED_PART] !== undefined) {
      extendPrinter(options);
      return verbatimProgram(text, options[FORMATTED_PART]);
    }
    const analyzed = analyzeAs(text, extensions);
    const parseToTree = (): Promise<unknown> => parseWithPrevious(text, analyzed, options, getPrevious(options));
    if (!analyzed) return parseToTree();
    checkVersion("prettier", prettier.version);
    extendPrinter(options);
    // Code that is embedded, as in Markdown, is laid out by the printer of the outer language.
    if (options.parentParser) return parseToTree();

    const passes = await formatInPasses(text, options).catch(async (error: unknown) => {
      // Parse again to throw a fresh syntax error. The nested run's has a code frame, and would get a second one.
      await parseToTree();
      throw error;
    });
    const formatted = passes.at(-1)!;
    if (isSelection(text, options)) {
      options[FORMATTED_PART] = await formatSelectedPart(analyzed, formatted, options);
      return verbatimProgram(text, formatted);
    }
    // Prettier follows a cursor by the nodes around it, so it gets the real tree if one pass gives the final text.
    const hasCursor = (options.cursorOffset as number) >= 0;
    return hasCursor && passes[0] === formatted ? parseToTree() : verbatimProgram(text, formatted);
  }

  /** Returns the text for the part that Prettier cuts out, which is all the code: see `verbatimProgram`. */
  async function formatSelectedPart(
    original: AnalyzedFile,
    formatted: string,
    options: FormatOptions,
  ): Promise<string> {
    const selection = { start: options.rangeStart, end: options.rangeEnd };
    const part = await formatSelection(original, analyzeAs(formatted, extensions)!, selection, {
      tryAnalyze: (code) => tryAnalyzeAs(code, extensions),
      format: async (code) => (await formatInPasses(code, options)).at(-1)!,
    });
    return part.trim();
  }

  return { ...base, preprocess, parse };
}
