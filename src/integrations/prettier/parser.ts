import type { Parser, ParserOptions } from "prettier";
import { isOurs, isPlacedError, type PlacedError } from "../../syntax/errors.ts";
import { mayUseSyntax } from "../../syntax/pretest.ts";
import { read, usesSyntax, type Reading } from "../../text/read.ts";
import { mask } from "./mask.ts";
import { unmask, type PrettierNode } from "./unmask.ts";

/** Prettier's parser decides the dialect, since embedded code has no file name of its own. */
function readAs(text: string, endings: string[]): Reading | undefined {
  if (!mayUseSyntax(text)) return undefined;
  let furthest: { error: PlacedError; ending: string } | undefined;
  for (const ending of endings) {
    try {
      // Code with a missing checkpoint or a shadowed name can still be formatted.
      return read(text, ending, { recover: true });
    } catch (error) {
      if (!isPlacedError(error)) throw error;
      if (!furthest || error.pos > furthest.error.pos) furthest = { error, ending };
    }
  }
  const { error, ending } = furthest!;
  if (!isOurs(error) && !usesSyntax(text, ending)) return undefined;
  const [line, column] = [error.loc.line, error.loc.column + 1];
  const message = error.message.replace(/\d+:\d+\)$/, `${line}:${column})`);
  throw Object.assign(new SyntaxError(message), { loc: { start: { line, column } }, cause: error });
}

/** `endings` name the dialects that the parser reads. */
export function withBreakIf(parser: Parser, endings: string[]): Parser {
  return {
    ...parser,
    async parse(text: string, options: ParserOptions): Promise<unknown> {
      const reading = readAs(text, endings);
      if (!reading?.analysis.forms.length) return parser.parse(text, options) as unknown;
      const masked = mask(text, reading);
      const root = (await parser.parse(masked.code, options)) as PrettierNode;
      unmask(root, masked, reading.analysis.forms);
      return root;
    },
  };
}
