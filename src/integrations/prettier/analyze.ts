import { isPlacedError, type PlacedError } from "../../text/index.ts";
import { read, type Reading } from "../../text/tree.ts";

/** Prettier's parser decides the dialect, since embedded code has no file name of its own. */
export function readAs(text: string, endings: string[]): Reading | undefined {
  let furthest: PlacedError | undefined;
  for (const ending of endings) {
    try {
      // Code with a missing checkpoint or a shadowed name can still be formatted.
      const reading = read(text, ending, "refusals");
      if (reading) return reading;
    } catch (error) {
      if (!isPlacedError(error)) throw error;
      if (!furthest || error.pos > furthest.pos) furthest = error;
    }
  }
  if (!furthest) return undefined;
  const error = furthest;
  const [line, column] = [error.loc.line, error.loc.column + 1];
  const message = error.message.replace(/\d+:\d+\)$/, `${line}:${column})`);
  throw Object.assign(new SyntaxError(message), { loc: { start: { line, column } }, cause: error });
}

export function readUnlessBroken(text: string, endings: string[]): Reading | undefined {
  try {
    return readAs(text, endings);
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}
