// Finds lines of the program.
import type { Frame } from "./protocol.ts";

/** The frames of an error's stack that are in the module at `url`, innermost first. */
export function framesOf({ stack }: Error, url: string): Frame[] {
  return String(stack)
    .split("\n")
    .flatMap((row) => {
      // V8 writes `at name (url:1:2)`, and the other engines `name@url:1:2`.
      const [before, after] = row.split(`${url}:`);
      if (after === undefined) return [];
      return { name: before!.replace(/^\s*at (async )?|( \(|@)$/g, ""), line: parseInt(after) };
    });
}

const MAX_NOTED = 1000;
const thrownAt = new Map<unknown, number>();

export function noteThrow(line: number, value: unknown): unknown {
  if (thrownAt.size >= MAX_NOTED) thrownAt.clear();
  thrownAt.set(value, line);
  return value;
}

/** Where an error was made, or else where the value was last thrown. */
export function lineOfThrown(value: unknown, url: string): number | undefined {
  return (value instanceof Error ? framesOf(value, url)[0]?.line : undefined) ?? thrownAt.get(value);
}
