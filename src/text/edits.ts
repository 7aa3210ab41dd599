import type { Span } from "../syntax/nodes.ts";

/** Who will read the lowered text. */
export type Purpose =
  /** A bundler or engine: line numbers stay as they are. */
  | "run"
  /** People: generated statements get lines of their own, properly indented. */
  | "eject"
  /** The type checker. */
  | "types"
  /** ESLint. This text is never run, and keeps the shape of the user's loops and branches. */
  | "lint";

/** Source text that is written again somewhere else. */
export interface Copy extends Span {
  kind: "copy";
  /** How many copies together stand for this text; 0 if the original is still in place and this only echoes it. */
  copies: number;
}

export type Piece =
  | string
  | Copy
  /** Generated text that takes the place of a whole statement's start, or of an expression. */
  | { kind: "standIn"; text: string; source: Span }
  /** Generated text that leads nowhere in the source. */
  | { kind: "unmapped"; text: string }
  /** A line break and this indentation; a space if line numbers must stay. */
  | { kind: "line"; indent: string }
  /** Until the matching `unshift`, lines indented by `from` are indented by `to` instead. Only when ejecting. */
  | { kind: "shift"; from: string; to: string }
  | { kind: "unshift" };

export const copy = ({ start, end }: Span, copies: number): Copy => ({ kind: "copy", start, end, copies });
export const standIn = (text: string, source: Span): Piece => ({ kind: "standIn", text, source });
export const line = (indent: string): Piece => ({ kind: "line", indent });
export const shift = (from: string, to: string): Piece => ({ kind: "shift", from, to });
export const unshift: Piece = { kind: "unshift" };

export interface Edit extends Span {
  pieces: Piece[];
  /** The marker that generated text leads to. */
  marker: Span | undefined;
  /** Orders the edits that start at one offset. */
  rank: number;
  /** Dropped if an earlier edit covers its start. */
  yields?: boolean;
}

/** Collects edits in any order. The forms must come outermost first, each announced by `nextForm`. */
export class Edits {
  readonly #edits: Edit[] = [];
  readonly #terminated = new Set<number>();
  #form = 0;

  nextForm(): void {
    this.#form++;
  }

  /** Replaces a span. At one offset, an outer form goes first. */
  replace(start: number, end: number, marker: Span | undefined, pieces: Piece[]): void {
    this.#edits.push({ start, end, pieces, marker, rank: this.#form });
  }

  /** Replaces a comment beside a form, unless an outer form has moved it, as it does one after its `else`. */
  replaceComment({ start, end }: Span, pieces: Piece[]): void {
    this.#edits.push({ start, end, pieces, marker: undefined, rank: this.#form, yields: true });
  }

  /** Inserts after the text that ends at `offset`. An inner form goes first. */
  append(offset: number, marker: Span | undefined, pieces: Piece[]): void {
    this.#edits.push({ start: offset, end: offset, pieces, marker, rank: -this.#form });
  }

  terminate(offset: number): void {
    if (this.#terminated.has(offset)) return;
    this.#terminated.add(offset);
    const marker = { start: offset - 1, end: offset };
    this.#edits.push({ start: offset, end: offset, pieces: [";"], marker, rank: Number.MIN_SAFE_INTEGER });
  }

  inOrder(): Edit[] {
    return this.#edits.sort((a, b) => a.start - b.start || a.rank - b.rank);
  }
}
