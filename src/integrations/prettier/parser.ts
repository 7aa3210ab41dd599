import type { Parser, ParserOptions, Printer } from "prettier";
import { checkVersion } from "../../hosts/versions.ts";
import { movedDetail } from "../../hosts/warnings.ts";
import type { Reading } from "../../text/tree.ts";
import { andThen, type MaybeLater } from "../shared/maybe-promise.ts";
import { mask } from "./mask.ts";
import { preprocessAroundForms } from "./preprocess.ts";
import type { Previous } from "./previous-parser.ts";
import { withForms } from "./printer.ts";
import { readAs, readUnlessBroken } from "./analyze.ts";
import type { RunningPrettier } from "./running.ts";
import { formatSelection } from "./selection.ts";
import { formatUntilSettled } from "./settle.ts";
import { finished, unmask, type PrettierNode } from "./unmask.ts";

/** Prettier parses twice for a selection: the file, then the part it has cut out. This carries that part's result. */
const FORMATTED_PART = Symbol("formatted part");
type FormatOptions = ParserOptions & { [FORMATTED_PART]?: string };

const isSelection = (text: string, { rangeStart, rangeEnd, parentParser }: FormatOptions): boolean =>
  !parentParser && (rangeStart > 0 || rangeEnd < text.length);

async function treeOf(
  text: string,
  reading: Reading | undefined,
  options: FormatOptions,
  previous: Previous,
): Promise<unknown> {
  const parser = await previous.parser;
  // Prettier has taken these from our stand-in.
  Object.assign(options, { locStart: parser.locStart ?? options.locStart, locEnd: parser.locEnd ?? options.locEnd });
  // Plugins from Prettier 2's days expect the options in third place.
  const parse = (code: string, options: ParserOptions): unknown =>
    (parser.parse as (...parameters: unknown[]) => unknown)(code, options, options);
  if (!reading) return parse(text, previous.optionsFor());
  const masked = mask(reading);
  const root = (await parse(masked.code, previous.optionsFor(masked.code))) as PrettierNode;
  unmask(root, masked, reading.analysis.forms);
  return root;
}

/** `endings` name the dialects that the parser reads. */
export function withBreakIf(
  prettier: RunningPrettier,
  base: Parser,
  endings: string[],
  previousOf: (options: FormatOptions) => Previous,
): Parser {
  const read = (text: string): Reading | undefined => readUnlessBroken(text, endings);
  const extendPrinter = (options: FormatOptions): Printer =>
    (options.printer = withForms(options.printer as Printer, prettier.builders));

  /** Prettier's own printer would print the disguises of the forms, so we make sure that it has taken ours. */
  async function passesOf(text: string, options: FormatOptions): Promise<string[]> {
    let isPrinterTaken = true;
    function requirePrinter(): void {
      if (!isPrinterTaken)
        throw new Error(movedDetail("Prettier", "it does not take our printer", "The file was not formatted."));
    }
    function parseOnce(code: string, inner: FormatOptions): Promise<unknown> {
      requirePrinter();
      isPrinterTaken = false;
      const printer = extendPrinter(inner);
      inner.printer = {
        ...printer,
        print: (...args: Parameters<Printer["print"]>) => ((isPrinterTaken = true), printer.print(...args)),
      };
      return treeOf(code, readAs(code, endings), inner, previousOf(inner));
    }
    const passes = await formatUntilSettled(prettier, text, options, { ...base, parse: parseOnce });
    requirePrinter();
    return passes;
  }

  function preprocess(text: string, options: FormatOptions): MaybeLater<string> {
    if (FORMATTED_PART in options) return text;
    const previous = previousOf(options);
    return andThen(previous.parser, (parser) => {
      if (!parser.preprocess) return text;
      let reading;
      try {
        reading = readAs(text, endings);
      } catch {
        // `parse` reports it, with a code frame.
        return text;
      }
      if (!reading) return parser.preprocess(text, previous.optionsFor());
      // Sorting the imports would move a selection. With `insertPragma`, a whole file only looks like a selection.
      if (isSelection(text, options) && !(options.insertPragma && options.rangeStart === 0)) return text;
      return preprocessAroundForms(reading, (code) => parser.preprocess!(code, previous.optionsFor(code)));
    });
  }

  async function parse(preprocessed: MaybeLater<string>, options: FormatOptions): Promise<unknown> {
    // Older versions of Prettier pass on what `preprocess` promised.
    const text = (options.originalText = await preprocessed);
    if (options[FORMATTED_PART] !== undefined) return (extendPrinter(options), finished(text, options[FORMATTED_PART]));
    const reading = readAs(text, endings);
    const tree = (): Promise<unknown> => treeOf(text, reading, options, previousOf(options));
    if (!reading) return tree();
    checkVersion("prettier", prettier.version);
    extendPrinter(options);
    // Embedded code is laid out by its host.
    if (options.parentParser) return tree();

    const passes = await passesOf(text, options).catch(async (error: unknown) => {
      // A syntax error is thrown anew, or it would get two code frames.
      await tree();
      throw error;
    });
    const whole = passes.at(-1)!;
    if (!isSelection(text, options)) {
      // Prettier follows a cursor by the nodes around it.
      return (options.cursorOffset as number) >= 0 && passes[0] === whole ? tree() : finished(text, whole);
    }
    const selection = { start: options.rangeStart, end: options.rangeEnd };
    const format = async (code: string): Promise<string> => (await passesOf(code, options)).at(-1)!;
    const part = await formatSelection(reading, readAs(whole, endings)!, selection, { read, format });
    options[FORMATTED_PART] = part.trim();
    return finished(text, whole);
  }

  return { ...base, preprocess, parse };
}
