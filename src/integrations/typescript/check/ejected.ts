import { isPlacedError, lower, type Lowered } from "../../../text/index.ts";

/** Gives nothing for a file with an ordinary syntax error, which tsc reports and still emits. */
export function ejected(source: string, filename: string): Lowered | undefined {
  try {
    return lower(source, filename, "eject");
  } catch (error) {
    if (!isPlacedError(error)) throw error;
    return undefined;
  }
}
