import type { Parser, ParserOptions } from "prettier";
import { versionOf } from "../../hosts/packages.ts";
import { checkVersion } from "../../hosts/versions.ts";
import type { Reading } from "../../text/tree.ts";
import { andThen, type MaybeLater } from "../shared/maybe-later.ts";
import { mask } from "./mask.ts";
import { preprocessAroundForms } from "./preprocess.ts";
import type { Previous } from "./previous.ts";
import { readAs, readUnlessBroken } from "./read.ts";
import { formatSelection } from "./selection.ts";
import { formatUntilSettled } from "./settle.ts";
import { finished, unmask, type PrettierNode } from "./unmask.ts";

/** Prettier parses twice for a selection: the file, then the part it has cut out. This carries that part's result. */
const FORMATTED_PART = Symbol("formatted part");
type FormatOptions = ParserOptions & { [FORMATTED_PART]?: string };

const isSelection = (text: string, { rangeStart, rangeEnd, parentParser }: FormatOptions): boolean =>
  !parentParser && (rangeStart > 0 || rangeEnd < text.length);

async function treeOf(text: string, reading: Reading | undefined, previous: Previous): Promise<unknown> {
  const parser = await previous.parser;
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
  builtIn: Parser,
  endings: string[],
  previousOf: (options: FormatOptions) => Previous,
): Parser {
  const read = (text: string): Reading | undefined => readUnlessBroken(text, endings);
  const onePass: Parser = {
    ...builtIn,
    parse: (text, options) => treeOf(text, readAs(text, endings), previousOf(options)),
  };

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
    if (options[FORMATTED_PART] !== undefined) return finished(text, options[FORMATTED_PART]);
    const reading = readAs(text, endings);
    if (reading) checkVersion("prettier", versionOf("prettier"));
    const tree = (): Promise<unknown> => treeOf(text, reading, previousOf(options));
    // Embedded code is laid out by its host.
    if (!reading || options.parentParser) return tree();

    const passes = await formatUntilSettled(text, options, onePass).catch(async (error: unknown) => {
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
    const format = async (code: string): Promise<string> => (await formatUntilSettled(code, options, onePass)).at(-1)!;
    const part = await formatSelection(reading, readAs(whole, endings)!, selection, { read, format });
    options[FORMATTED_PART] = part.trim();
    return finished(text, whole);
  }

  return { ...builtIn, preprocess, parse };
}
