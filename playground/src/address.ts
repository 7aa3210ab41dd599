// The address holds a link to the program. It follows the draft, a moment later.
import { currentDraft } from "./drafts.ts";
import { fromFragment, toFragment } from "./link.ts";
import type { Program } from "./program.ts";

export const addressHasLink = (): boolean => location.hash.length > 1;

/** @throws {LinkError} */
export const readAddress = (): Promise<Program> => fromFragment(location.hash);

/**
 * Puts a saved draft into the address, and returns its link.
 *
 * @throws {LinkError}
 */
export async function writeAddress(draft: Program): Promise<string> {
  const link = new URL(await toFragment(draft), location.href).href;
  // The user may have typed on, or gone Back, while the source was compressed.
  if (currentDraft() === draft) history.replaceState(history.state, "", link);
  return link;
}
