import type { Parser, ParserOptions } from "prettier";
import type { RunningPrettier } from "./running.ts";

const MAX_PASSES = 5;

/**
 * Formats with `parser` until the text stays the same, and returns the result of each pass. One pass is not enough:
 * Prettier moves a comment by one node at a time, and the forms have many gaps that it has no rule for.
 */
export async function formatUntilSettled(
  { format }: RunningPrettier,
  text: string,
  options: ParserOptions,
  parser: Parser,
): Promise<string[]> {
  const passOptions = {
    ...options,
    plugins: [...options.plugins, { parsers: { [options.parser as string]: parser } }],
    // The outer run of Prettier handles the selection, the cursor, line endings and pragmas.
    rangeStart: 0,
    rangeEnd: Infinity,
    cursorOffset: -1,
    endOfLine: "lf" as const,
    insertPragma: false,
    requirePragma: false,
    checkIgnorePragma: false,
  };
  const passes: string[] = [];
  let input = text;
  while (passes.length < MAX_PASSES) {
    const output = await format(input, passOptions);
    passes.push(output);
    if (output === input) break;
    input = output;
  }
  return passes;
}
