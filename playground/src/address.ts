// The address holds the program, so a reload loses nothing.
import { fromFragment, toFragment } from "./link.ts";
import type { Program } from "./program.ts";

/** @throws {LinkError} */
export async function readAddress(): Promise<Program | undefined> {
  return location.hash.length > 1 ? fromFragment(location.hash) : undefined;
}

let writing: Promise<unknown> = Promise.resolve();

/**
 * With `pushState`, Back returns to the program before.
 *
 * @throws {LinkError}
 */
export function writeAddress(program: Program, method: "replaceState" | "pushState" = "replaceState"): Promise<void> {
  // In order, though a long source takes longer to compress.
  const written = writing.then(async () => history[method](null, "", await toFragment(program)));
  writing = written.catch(() => {});
  return written;
}
