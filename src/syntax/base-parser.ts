import type { ParserOptions } from "@babel/parser";
import type { Fork, Parser, Token } from "./babel-internals.ts";
import { Errors, MAX_NESTING, type Locator, type Problem } from "./errors.ts";
import { BOM, hasLineBreak } from "./lines.ts";

/** Matches `break`, unless it is the start of a longer name such as `breakfast`. */
const STARTS_WITH_BREAK = /^break(?![\p{ID_Continue}$\\])/u;

/** The settings and the results of a parse that reads on through half-typed code. */
export interface Recovery {
  /**
   * Whether an unclosed block ends where the indentation says. A caller tries this after a parse sets `sawUnclosed`.
   */
  trustsIndentation: boolean;
  /** Whether the parser met a block that is never closed. */
  sawUnclosed: boolean;
  /** Whether a template, a comment or JSX text ran to the end of the source, so that more source could change it. */
  sawEndlessToken?: boolean;
  /** The end of each piece of skipped code that a form follows. Lowering puts a `;` there to keep the two apart. */
  semicolonOffsets: number[];
}

/**
 * What one call of `parse` records. It is kept outside the parser, since `sourceType: "unambiguous"` may create two.
 */
export interface ParseSession {
  locator: Locator;
  /**
   * The offsets of the forms and of our own errors. A file with none is plain, and the analysis enters only the nodes
   * that span one. Some may be left from a speculative parse that was rolled back.
   */
  ourSyntaxOffsets: number[];
  /** A decorator can lie outside its parent node's span. With one in the file, a span cannot rule out a form. */
  sawDecorator: boolean;
  /** The offset at which the most recent statement began. A stack overflow is reported there. */
  lastStatementStart: number;
  /** If this is present, the parser reads on through half-typed code. */
  recovery?: Recovery;
}

export type SessionOptions = ParserOptions & { session: ParseSession };

/**
 * The first mixin, with the helpers that all the others use.
 *
 * Babel's speculative parsing replaces `this.state` with a clone that drops unknown fields. So the mixins keep their
 * records on the parser itself, and each record must stay correct when Babel rolls the state back.
 *
 * `report`, `fail` and `tokenOffset` use the offsets of nodes, which include the `startIndex` option. The methods that
 * look ahead, such as `charAfter`, take indexes into `this.input`, like `this.state.start` and `this.state.end`.
 */
export function withSession(Base: typeof Parser, { tt }: Fork) {
  return class extends Base {
    session: ParseSession;
    /** How many `break if` blocks, and how many marks directly before another mark, enclose the current token. */
    nesting = { blocks: 0, marks: 0 };

    constructor(options: ParserOptions, input: string, plugins: unknown) {
      super(options, input, plugins);
      this.session = (options as SessionOptions).session;
      // A byte-order mark takes no column, as in editors.
      if (input.startsWith(BOM)) this.state.lineStart++;
    }

    /** Throws, or with `errorRecovery` records the problem and lets the caller go on. */
    report(offset: number, problem: Problem): void {
      if (!this.options.errorRecovery) this.fail(offset, problem);
      this.recordOurSyntax(offset);
      this.state.errors.push(this.session.locator.errorAt(offset, problem));
    }

    /** Always throws, even with `errorRecovery`. Use this instead of `report` where parsing cannot go on. */
    fail(offset: number, problem: Problem): never {
      this.recordOurSyntax(offset);
      throw this.session.locator.errorAt(offset, problem);
    }

    /** Records that a form, or an error about one, is at `offset`. */
    recordOurSyntax(offset = this.tokenOffset): void {
      this.session.ourSyntaxOffsets.push(offset);
    }

    override parseDecorator(): unknown {
      this.session.sawDecorator = true;
      return super.parseDecorator();
    }

    get tokenOffset(): number {
      return this.state.startLoc.index;
    }

    /** Records the form at the current token and calls `parse` for it. Throws if this kind is nested too deeply. */
    parseNested<T>(kind: "blocks" | "marks", parse: () => T): T {
      if (this.nesting[kind] >= MAX_NESTING) this.fail(this.tokenOffset, Errors.TooDeep);
      this.recordOurSyntax();
      this.nesting[kind]++;
      try {
        return parse();
      } finally {
        this.nesting[kind]--;
      }
    }

    /**
     * Returns the token after the current one, or `undefined` if it is malformed. The error from Babel's `lookahead`
     * would lack a column, so we leave it to be thrown when the parser gets to that token.
     */
    peek(): Token | undefined {
      const { state } = this;
      try {
        return this.lookahead();
      } catch {
        this.state = state;
        this.isLookahead = false;
        return undefined;
      }
    }

    /** Returns the first character of the token after `offset`, or "" at the end of the input. */
    charAfter(offset: number): string {
      return this.input.charAt(this.nextTokenStartSince(offset));
    }

    /** Whether a line break stands between `offset` and the next token. */
    lineEndsAfter(offset: number): boolean {
      return hasLineBreak(this.input.slice(offset, this.nextTokenStartSince(offset)));
    }

    /** Whether `;`, `}` or the end of the input comes next after `offset`. */
    terminatorFollows(offset: number): boolean {
      const char = this.charAfter(offset);
      return char === ";" || char === "}" || char === "";
    }

    /** Whether a member access comes next after `offset`, as in `try.result`. The dot in `try .5` starts a number. */
    dotFollows(offset: number): boolean {
      const next = this.nextTokenStartSince(offset);
      return this.input[next] === "." && !/\d/.test(this.input.charAt(next + 1));
    }

    /** Whether the current token is a `try` with a dot after it: `try.result`, or a mistake such as `try.error`. */
    atResult(): boolean {
      return this.match(tt._try) && this.dotFollows(this.state.end);
    }

    /** Whether `on break` stands at `offset`, on one line. */
    handlerStartsAt(offset: number): boolean {
      const onEnd = offset + "on".length;
      if (!this.input.startsWith("on", offset) || this.lineEndsAfter(onEnd)) return false;
      const next = this.nextTokenStartSince(onEnd);
      // The character after `break` may take two code units.
      return next > onEnd && STARTS_WITH_BREAK.test(this.input.slice(next, next + "break".length + 2));
    }

    /** Whether the current token is `word`, written without escapes. The caller must check that the token is a name. */
    isSpelled(word: string): boolean {
      return this.state.value === word && !this.state.containsEsc;
    }
  };
}

export type SessionParser = ReturnType<typeof withSession>;
