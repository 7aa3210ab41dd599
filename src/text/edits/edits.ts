// The forms describe their output as edits. An edit replaces a span of the source by a list of pieces, and `render.ts`
// turns the edits into text.
import type { Span } from "../../syntax/nodes.ts";

/** Source text that is written again somewhere else. */
export interface Copy extends Span {
  kind: "copy";
  /** How many copies replace the original. 0 marks a duplicate: a copy whose original is still in place. */
  copies: number;
  /** Present in the check of a condition that uses `try.result`. */
  step?: {
    /** The step whose value this copy tests, or `undefined` if it is never to blame, like a second `try job;`. */
    statement: Span | undefined;
    /** The parts of the condition that ignore the value, such as `aborted` in `aborted || try.result.error`. */
    otherOperands: Span[];
  };
}

export type Piece =
  /** Generated text, which maps to the marker of its edit. */
  | string
  | Copy
  /** Generated text that a tool may report as if it were `source`, such as the label that replaces `break if`. */
  | { kind: "replacement"; text: string; source: Span }
  /** The name that a `try.result` becomes, in place or in a copy. */
  | { kind: "alias"; text: string; source: Span; copy: Copy | undefined }
  /** Source text that was removed elsewhere and is written here, with the edits inside it applied. */
  | { kind: "moved"; source: Span }
  /** Generated text that maps to nothing in the source. */
  | { kind: "unmapped"; text: string }
  /** Writes no text, but records that a generated statement starts here. */
  | { kind: "statementStart" }
  /** Separates two statements: a line break and `indent`, or a space, as the style's `Layout` decides. */
  | { kind: "line"; indent: string }
  /** Like `line`, but between the parts of one generated structure. */
  | { kind: "softLine"; indent: string }
  /** Until the matching `unshift`, lines indented by `from` are indented by `to` instead. */
  | { kind: "shift"; from: string; to: string }
  | { kind: "unshift" };

export const copy = ({ start, end }: Span, copies: number): Copy => ({ kind: "copy", start, end, copies });
/** The only copy of a text whose original is removed. */
export const soleCopy = (span: Span): Copy => copy(span, 1);
/** A copy of a text whose original stays in place. */
export const duplicate = (span: Span): Copy => copy(span, 0);
/** Whether the copy's original is still in place. */
export const isDuplicate = (copy: Copy | undefined): boolean => copy?.copies === 0;
export const replacement = (text: string, source: Span): Piece => ({ kind: "replacement", text, source });
export const moved = (source: Span): Piece => ({ kind: "moved", source });
export const line = (indent: string): Piece => ({ kind: "line", indent });
export const softLine = (indent: string): Piece => ({ kind: "softLine", indent });
export const shift = (from: string, to: string): Piece => ({ kind: "shift", from, to });
export const statementStart: Piece = { kind: "statementStart" };
export const unshift: Piece = { kind: "unshift" };

/** Returns the pieces with `step` set on each copy, to record which step the copy checks. */
export function withCheckedStep(step: Copy["step"], pieces: Piece[]): Piece[] {
  return pieces.map((piece) => (typeof piece !== "string" && piece.kind === "copy" ? { ...piece, step } : piece));
}

export interface Edit extends Span {
  pieces: Piece[];
  /** The marker that the edit's generated text maps to. */
  marker: Span | undefined;
  /** Among the edits that start at one offset, the lowest rank is written first. */
  rank: number;
  /** Whether this edit is dropped if an earlier edit covers its start. */
  isDroppedIfCovered?: boolean;
  /** Whether the edits inside this span are skipped here. They apply where a `moved` piece writes the span. */
  takesInnerEdits?: boolean;
}

// At one offset, the order is: the end of an expression, its statement's semicolon, what the forms append (innermost
// first), and what the forms replace (outermost first).
const EXPRESSION_END_RANK = Number.MIN_SAFE_INTEGER;
const SEMICOLON_RANK = Number.MIN_SAFE_INTEGER + 1;

/** Collects edits in any order. The forms must come outermost first, each announced by `nextForm`. */
export class Edits {
  readonly #edits: Edit[] = [];
  readonly #semicolonOffsets = new Set<number>();
  #formNumber = 0;

  nextForm(): void {
    this.#formNumber++;
  }

  /** Replaces a span. At one offset, an outer form goes first. */
  replace(start: number, end: number, marker: Span | undefined, pieces: Piece[]): void {
    this.#edits.push({ start, end, pieces, marker, rank: this.#formNumber });
  }

  /** Replaces a span, unless it lies in text that an outer form has removed, such as that form's condition. */
  replaceUnlessGone({ start, end }: Span, pieces: Piece[]): void {
    this.#edits.push({ start, end, pieces, marker: undefined, rank: this.#formNumber, isDroppedIfCovered: true });
  }

  /** Replaces a span that a `moved` piece may write elsewhere. */
  replaceMovable({ start, end }: Span, marker: Span, pieces: Piece[]): void {
    this.#edits.push({ start, end, pieces, marker, rank: this.#formNumber, takesInnerEdits: true });
  }

  /** Inserts after the text that ends at `offset`. An inner form goes first. */
  append(offset: number, marker: Span | undefined, pieces: Piece[]): void {
    this.#edits.push({ start: offset, end: offset, pieces, marker, rank: -this.#formNumber });
  }

  /** Inserts after an expression, and before any semicolon that `terminate` adds to its statement. */
  closeExpression(offset: number, text: string): void {
    this.#edits.push({ start: offset, end: offset, pieces: [text], marker: undefined, rank: EXPRESSION_END_RANK });
  }

  /** Inserts a semicolon, at most once for each offset. The semicolon maps to the character before it. */
  terminate(offset: number): void {
    if (this.#semicolonOffsets.has(offset)) return;
    this.#semicolonOffsets.add(offset);
    const marker = { start: offset - 1, end: offset };
    this.#edits.push({ start: offset, end: offset, pieces: [";"], marker, rank: SEMICOLON_RANK });
  }

  inOrder(): Edit[] {
    return this.#edits.sort((a, b) => a.start - b.start || a.rank - b.rank);
  }
}
