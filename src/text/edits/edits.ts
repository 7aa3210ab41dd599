import type { Span } from "../../syntax/nodes.ts";

/** Source text that is written again somewhere else. */
export interface Copy extends Span {
  kind: "copy";
  /** How many copies replace the original. 0 marks an echo: a copy whose original is still in place. */
  copies: number;
  /** In a condition that uses `try.result`: the step to blame for this copy, and the parts that ignore its value. */
  step?: { statement: Span | undefined; otherOperands: Span[] };
}

export type Piece =
  | string
  | Copy
  /** Generated text that a tool may report as if it were `source`, such as the label that replaces `break if`. */
  | { kind: "standIn"; text: string; source: Span }
  /** The name that a `try.result` becomes, in place or in a copy. */
  | { kind: "alias"; text: string; source: Span; copy: Copy | undefined }
  /** Removed text that is written here instead, with the edits inside it. */
  | { kind: "moved"; source: Span }
  /** Generated text that leads nowhere in the source. */
  | { kind: "unmapped"; text: string }
  /** Writes nothing. It notes that a generated statement starts here. */
  | { kind: "statementStart" }
  /** A line break and this indentation between two statements, or a space: see `Layout`. */
  | { kind: "line"; indent: string }
  /** The same between the parts of a generated structure. */
  | { kind: "softLine"; indent: string }
  /** Until the matching `unshift`, lines indented by `from` are indented by `to` instead. */
  | { kind: "shift"; from: string; to: string }
  | { kind: "unshift" };

export const copy = ({ start, end }: Span, copies: number): Copy => ({ kind: "copy", start, end, copies });
export const standIn = (text: string, source: Span): Piece => ({ kind: "standIn", text, source });
export const moved = (source: Span): Piece => ({ kind: "moved", source });
export const line = (indent: string): Piece => ({ kind: "line", indent });
export const softLine = (indent: string): Piece => ({ kind: "softLine", indent });
export const shift = (from: string, to: string): Piece => ({ kind: "shift", from, to });
export const statementStart: Piece = { kind: "statementStart" };
export const unshift: Piece = { kind: "unshift" };

/** Notes in each copy among the pieces which step it checks. */
export function checking(step: Copy["step"], pieces: Piece[]): Piece[] {
  return pieces.map((piece) => (typeof piece !== "string" && piece.kind === "copy" ? { ...piece, step } : piece));
}

export interface Edit extends Span {
  pieces: Piece[];
  /** The marker that generated text leads to. */
  marker: Span | undefined;
  /** Orders the edits that start at one offset. */
  rank: number;
  /** Dropped if an earlier edit covers its start. */
  yields?: boolean;
  /** The edits inside its span are not made here. */
  takesInnerEdits?: boolean;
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

  /** Replaces a span, unless it lies in text that an outer form has removed, such as that form's condition. */
  replaceUnlessGone({ start, end }: Span, pieces: Piece[]): void {
    this.#edits.push({ start, end, pieces, marker: undefined, rank: this.#form, yields: true });
  }

  /** Replaces a span that a `moved` piece may write elsewhere. */
  takeAway({ start, end }: Span, marker: Span, pieces: Piece[]): void {
    this.#edits.push({ start, end, pieces, marker, rank: this.#form, takesInnerEdits: true });
  }

  /** Inserts after the text that ends at `offset`. An inner form goes first. */
  append(offset: number, marker: Span | undefined, pieces: Piece[]): void {
    this.#edits.push({ start: offset, end: offset, pieces, marker, rank: -this.#form });
  }

  /** Inserts after an expression, and before the semicolon that its statement may get. */
  closeExpression(offset: number, text: string): void {
    this.#edits.push({ start: offset, end: offset, pieces: [text], marker: undefined, rank: Number.MIN_SAFE_INTEGER });
  }

  terminate(offset: number): void {
    if (this.#terminated.has(offset)) return;
    this.#terminated.add(offset);
    const marker = { start: offset - 1, end: offset };
    this.#edits.push({ start: offset, end: offset, pieces: [";"], marker, rank: Number.MIN_SAFE_INTEGER + 1 });
  }

  inOrder(): Edit[] {
    return this.#edits.sort((a, b) => a.start - b.start || a.rank - b.rank);
  }
}
