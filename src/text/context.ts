// The interface between the forms and the output styles. A form (forms/) says which code to write, and asks the style
// (styles/) how to lay it out for one reader, such as a bundler or the type checker.
import type * as t from "@babel/types";
import type { Analysis } from "../analysis/analyze.ts";
import type { BreakIfForm, MarkForm, ResultForm, Slot } from "../analysis/forms.ts";
import type { Names } from "../analysis/names.ts";
import type { LoopTemplate } from "../iteration/template.ts";
import type { Node, Span } from "../syntax/nodes.ts";
import type { Edits, Piece } from "./edits/edits.ts";
import type { Layout, Rendered } from "./edits/render.ts";
import type { SourceText } from "./reading/source-text.ts";

/** What the forms of one file share while they are lowered to text. */
export interface Context {
  source: SourceText;
  edits: Edits;
  analysis: Analysis;
  names: Names;
  style: Style;
  /** Each `try.result` of the file, in source order. */
  results: ResultForm[];
  isTypeScript: boolean;
  /** The parser recovered from errors by skipping code, so a statement may stop anywhere. */
  isDamaged: boolean;
}

/** One way to write the `break if` blocks of a file: with labels, or as guards. A block is lowered before its marks. */
export interface BlockLowering {
  block(form: BreakIfForm): void;
  mark(form: MarkForm): void;
}

/** Where to insert the generated code that follows a statement. */
export interface InsertionPoint {
  offset: number;
  /** Whether that code starts a new line. */
  onOwnLine: boolean;
}

/** The condition of one block, which moves from the block's head (`break if condition`) to its checks. */
export interface MovedCondition {
  /** Replaces everything before the block's `{` by `opener`, such as a label. `marker` is the `break` keyword. */
  replaceHead(opener: [string, ...Piece[]], marker: Span): void;
  /** Returns the condition's text for the check after `statement`, or with `undefined` for the start of the block. */
  copyForCheck(statement: Node | undefined): Piece[];
  /** Returns the check with `separator` before it, and with the condition's directives (`@ts-ignore`) around it. */
  layOutCheck(check: Piece[], statement: Node | undefined, separator: Piece): Piece[];
}

/** The directives of a `repeat` chain's condition. A line break and `indent` follow each returned comment. */
export interface ChainDirectives {
  aboveFirstTest: (indent: string) => Piece[];
  aboveCopy: (indent: string) => Piece[];
}

/** How the body of a loop or a handler is merged into a generated block. */
export interface BodyLayout {
  /** The body's own `{` stays, and no generated one replaces it. */
  keepsOpener: boolean;
  /** What follows the `{` must move to a new line. */
  breaksAfterOpener: boolean;
  /** The `}` must move to a new line. */
  breaksBeforeCloser: boolean;
}

/** How lowered text is written for one reader. A form asks these questions, and never which style it has. */
export interface Style {
  /** Whether generated code may add lines and change indentation. */
  layout: Layout;
  /** Whether a block becomes plain guards, where that means the same. See forms/guards. */
  writesGuards: boolean;

  /** Returns the end of the white space that is removed along with a keyword that ends at `offset`. */
  afterKeyword(source: SourceText, offset: number): number;
  /**
   * Returns what stays of a removed span: its comments, and in some styles its line breaks. `copied` is a part of the
   * span that is written elsewhere.
   */
  keptTrivia(source: SourceText, span: Span, copied?: Span): Piece[];
  /**
   * Removes a `step:` from `block`. A style may outdent the step's statements. It then returns the pieces that end the
   * outdent, which the caller must write after the step.
   */
  removeStepMarker(context: Context, marker: Span, block: Node, firstStatement: Node | undefined): Piece[];
  insertionPointAfter(source: SourceText, statement: Node): InsertionPoint;
  /** Whether a statement needs its semicolon when a check follows it. */
  needsSemicolon(context: Context): boolean;
  /** Opens braces around an unbraced body, as in `if (a) try b();`. Returns the pieces that close them. */
  openBraces(context: Context, statement: Node, slot: Slot, marker: Span): Piece[];

  /**
   * Returns a copy of the text of `node`, or of its part `span`. `copies` is how many copies replace the original, or 0
   * if the original stays.
   */
  copySource: (source: SourceText, node: Node, copies: number, span?: Span) => Piece[];
  /**
   * Adapts the copy of a test that may have been evaluated before. `site` is the clause or statement that repeats it.
   */
  repeatedTest(context: Context, site: Node, copy: Piece[]): Piece[];
  /** Whether the condition of a block without checks is still written, so that a tool sees the names in it. */
  keepsUncheckedCondition: boolean;
  /** Whether the checks call one function that holds the condition, where that means the same. */
  sharesCondition: boolean;
  moveCondition(context: Context, form: BreakIfForm): MovedCondition;
  /**
   * Whether a comment silences a tool for the first or the last line of the statement, so that the code generated for
   * the statement must stay on its line. A style that has no need to know returns `false`.
   */
  hasDirective(source: SourceText, statement: Node): boolean;
  /**
   * Takes comments such as `@ts-ignore` off `head`, the `if (test) {` of a `repeat` chain, to put them above each test.
   */
  moveDirectives(context: Context, head: Span, test: Span): ChainDirectives;

  /**
   * The hints that TypeScript gets (see forms/type-hints). `skipped` ones are written so that a running program skips
   * them, and coverage leaves them out. `plain` ones would throw, so they are for a linter's text, which never runs.
   */
  typeHints: "none" | "skipped" | "plain";

  /** The text that joins the blocks of a `repeat` chain. */
  chain: {
    /** Returns the `else` branch of one test. `exit` is the `break` statement that skips the remaining blocks. */
    onFailure(exit: string): string;
    /** What goes before the body of the user's `else`. */
    beforeElse: string;
    /** Whether the outer block gets its label even if no `break` names it. */
    isAlwaysLabeled: boolean;
  };
  /** Returns what goes before a handler's braces once `on break` is gone and they are a block by themselves. */
  beforeLoneBlock(names: Names): string;
  /** Returns the code that replaces a `for … of` or `for … in` with a `continue>`. See src/iteration. */
  loopTemplate(loop: t.ForXStatement, names: Names, isTypeScript: boolean): LoopTemplate;
  bodyLayout(source: SourceText, body: t.Statement): BodyLayout;

  /** Makes a last pass over the whole text. */
  finish?(source: SourceText, rendered: Rendered): Rendered;
}
