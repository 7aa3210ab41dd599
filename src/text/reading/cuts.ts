import { wasSearched } from "../../analysis/scope/bindings.ts";
import type { Reading } from "./analyze-file.ts";

/**
 * The line starts at which a file can be cut into pieces that are lowered alone as they are together. Gives nothing if
 * a form depends on what other statements declare, or if something is left open.
 */
export function cutsOf({ source, recovery }: Reading): number[] | undefined {
  const { program } = source.file;
  if (recovery?.sawUnclosed || recovery?.sawEndlessToken || wasSearched(program)) return undefined;
  return program.body.flatMap((statement) => {
    const tail = source.lineTail(statement.end!);
    const lineBreak =
      tail !== undefined && /^\r?\n/.exec(source.text.slice(source.afterBlanks(tail), source.afterBlanks(tail) + 2));
    return lineBreak ? source.afterBlanks(tail) + lineBreak[0].length : [];
  });
}
