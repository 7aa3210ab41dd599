// The interface between the forms and the output styles.
import type * as t from "@babel/types";
import type { Analysis } from "../analysis/analyze.ts";
import type { BreakIfForm, MarkForm, ResultForm, Slot } from "../analysis/forms.ts";
import type { Names } from "../analysis/names.ts";
import type { Scaffold } from "../iteration/template.ts";
import type { Node, Span } from "../syntax/nodes.ts";
import type { Edits, Piece } from "./edits/edits.ts";
import type { Layout, Rendered } from "./edits/render.ts";
import type { SourceText } from "./reading/source-text.ts";

/** What lowering one file to text needs from its surroundings. */
export interface Context {
  source: SourceText;
  edits: Edits;
  analysis: Analysis;
  names: Names;
  style: Style;
  /** Each `try.result` of the file, in source order. */
  results: ResultForm[];
  isTypeScript: boolean;
  /** Parts of the source were skipped, so a statement may stop anywhere. */
  isDamaged: boolean;
}

/** One way to write the blocks of a file. A block comes before its marks. */
export interface BlockLowering {
  block(form: BreakIfForm): void;
  mark(form: MarkForm): void;
}

/** Where code goes that follows a statement. */
export interface Follower {
  offset: number;
  onOwnLine: boolean;
}

/** The condition of one block, which moves from the block's head to its checks. */
export interface MovedCondition {
  /** Replaces all before the block's brace by `opener`. */
  replaceHead(opener: [string, ...Piece[]], marker: Span): void;
  /** The condition's text for the check after `statement`. */
  copyAfter(statement: Node | undefined): Piece[];
  /** Puts `separator` before a check, and the condition's comment directives around it. */
  layOut(check: Piece[], statement: Node | undefined, separator: Piece): Piece[];
}

/** How the body of a loop or a handler goes into a block of ours. */
export interface InnerBlock {
  /** The body's own `{` stays. */
  keepsOpener: boolean;
  /** Its first statement, or its `}`, moves to a new line. */
  movesFirst: boolean;
  movesCloser: boolean;
}

/** How lowered text is written for one purpose. A form asks these questions, and never which style it is. */
export interface Style {
  layout: Layout;
  /** Whether a block becomes plain guards, where that means the same. See forms/guards. */
  writesGuards: boolean;

  /** The end of the white space that is removed with a keyword that ends at `offset`. */
  afterKeyword(source: SourceText, offset: number): number;
  /** What stays of a removed span: its comments, and perhaps its line breaks. Its part `copied` is written elsewhere. */
  remainsOf(source: SourceText, span: Span, copied?: Span): Piece[];
  /** Removes a `step:`. If that outdents the step, the result ends the outdent, and belongs after the step. */
  removeMarker(context: Context, marker: Span, block: Node, first: Node | undefined): Piece[];
  after(source: SourceText, statement: Node): Follower;
  /** Whether a statement needs its semicolon when a check follows it. */
  needsSemicolon(context: Context): boolean;
  /** Gives an unbraced body its braces. Returns the pieces that close them. */
  openBraces(context: Context, statement: Node, slot: Slot, marker: Span): Piece[];

  /** The text of `node`, or of its part `span`, for another place. See `Copy` for `copies`. */
  copyOf: (source: SourceText, node: Node, copies: number, span?: Span) => Piece[];
  /** The copy of a test that may have been evaluated before. `site` is the clause or statement that repeats it. */
  repeatedTest(context: Context, site: Node, copy: Piece[]): Piece[];
  /** Whether the condition of a block without checks is still written, so that a tool sees the names in it. */
  seesUncheckedCondition: boolean;
  /** Whether the checks call one function that holds the condition, where that means the same. */
  sharesCondition: boolean;
  moveCondition(context: Context, form: BreakIfForm): MovedCondition;
  /** Whether a comment silences a tool for the first or the last line of the statement. */
  hasDirective(source: SourceText, statement: Node): boolean;
  /** Moves comments such as `@ts-ignore` off the `if` of a `repeat` chain, to above its first test and each copy. */
  moveDirectives(context: Context, head: Span, test: Span): Record<"first" | "copy", (indent: string) => Piece[]>;

  /**
   * The hints that TypeScript gets (see forms/type-hints). `skipped` ones never run, and coverage leaves them out.
   * `plain` ones are for text that is only type-checked.
   */
  typeHints: "none" | "skipped" | "plain";

  /** The text that joins the blocks of a chain. */
  chain: { onFailure(leave: string): string; beforeElse: string; isAlwaysLabeled: boolean };
  /** What goes before a block of the user's that now stands by itself. */
  beforeLoneBlock(names: Names): string;
  scaffold(loop: t.ForXStatement, names: Names, isTypeScript: boolean): Scaffold;
  innerBlock(source: SourceText, body: t.Statement): InnerBlock;

  /** A last pass over the whole text. */
  finish?(source: SourceText, rendered: Rendered): Rendered;
}
