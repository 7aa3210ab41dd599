// Each entry of the tab's history has a draft of its program, which is saved on every key. The address cannot keep that
// pace: compressing is asynchronous, and browsers limit how often a page may change its history.
import type { Program } from "./program.ts";
import { load, store } from "./storage.ts";

/** By entry. These serve Back and Forward even where storage is blocked. */
const drafts = new Map<string, Program>();

/** Returns the name of the current history entry. The name is the entry's state, so it survives a reload. */
export function currentEntry(): string {
  if (typeof history.state !== "string") history.replaceState(String(Math.random()), "");
  return history.state as string;
}

export function currentDraft(): Program | undefined {
  const entry = currentEntry();
  return drafts.get(entry) ?? load("sessionStorage", entry);
}

export function saveDraft(program: Program): void {
  const entry = currentEntry();
  drafts.set(entry, program);
  store("sessionStorage", entry, program);
  markDraftAsLatest();
}

/** Returns the draft that was last in use, in any tab. */
export const latestDraft = (): Program | undefined => load("localStorage", "latest");

export function markDraftAsLatest(): void {
  const draft = currentDraft();
  if (draft) store("localStorage", "latest", draft);
}
