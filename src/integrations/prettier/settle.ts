import type { Parser, ParserOptions } from "prettier";
import type { RunningPrettier } from "./running.ts";

const MOST_PASSES = 5;

/**
 * The results of formatting with `parser` until the text stays the same. Prettier moves a comment by one node at a time, and
 * the forms have many gaps that it has no rule for.
 */
export async function formatUntilSettled(
  { format }: RunningPrettier,
  text: string,
  options: ParserOptions,
  parser: Parser,
): Promise<string[]> {
  const onePass = {
    ...options,
    plugins: [...options.plugins, { parsers: { [options.parser as string]: parser } }],
    // The caller's own run sees to these.
    rangeStart: 0,
    rangeEnd: Infinity,
    cursorOffset: -1,
    endOfLine: "lf" as const,
    insertPragma: false,
    requirePragma: false,
    checkIgnorePragma: false,
  };
  const passes = [await format(text, onePass)];
  for (let before = text; passes.at(-1) !== before && passes.length < MOST_PASSES;) {
    before = passes.at(-1)!;
    passes.push(await format(before, onePass));
  }
  return passes;
}
