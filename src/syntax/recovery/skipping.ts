import type { BlockStatement, Expression, Identifier } from "@babel/types";
import { TOP_LEVEL, type Fork, type TokenType } from "../babel-internals.ts";
import type { Recovery } from "../base-parser.ts";
import { IncompleteErrors, isLocatedError, type LocatedError } from "../errors.ts";
import type { HandlerParser } from "../handler.ts";
import { hasLineBreak } from "../lines.ts";
import type { Position, SkippedCode, Statement } from "../nodes.ts";

/**
 * Recovery gives up after this many failed attempts. The blocks in skipped code are parsed again, so failures multiply.
 */
const MAX_FAILURES = 2000;

/** The reason codes of Babel's errors for a token that runs to the end of the source. */
const ENDLESS_TOKEN_ERROR = /^Unterminated(Template|Comment|JsxContent)$/;

const STATEMENT_KEYWORD = /^(try|break|continue|const|let|var|return|throw|if|for|while|switch|await)$/;

/**
 * Reads on through half-typed code, for the editor. The aim is only to find the forms and the steps' values. So the
 * smallest expression or statement that does not parse becomes a `SkippedCode` node. Its text stays as it is, for
 * TypeScript's own parser to make sense of.
 *
 * Recovery never runs with the `startIndex` option, so in this folder a node's offset is also an index into the input.
 */
export function withSkipping(Base: HandlerParser, { tt }: Fork) {
  return class extends Base {
    failureCount = 0;
    consumedEofCount = 0;
    /** How far the first line of the current statement is indented. */
    statementIndent = 0;

    get recovery(): Recovery {
      return this.session.recovery!;
    }

    /** The end offset of the previous token, or 0 at the first token. */
    get previousEnd(): number {
      // `lastTokEndLoc` is `null` at the first token.
      return (this.state.lastTokEndLoc as Position | null)?.index ?? 0;
    }

    /**
     * Calls `parse`. If that throws a syntax error, the parser goes back to where it was, and the error is returned.
     * `LimitExceeded` is rethrown, and so is every error after `MAX_FAILURES` of them.
     */
    attempt<T>(parse: () => T): { node: T } | { error: LocatedError } {
      const { node, error, thrown, failState } = this.tryParse(parse);
      if (!thrown) {
        // `tryParse` also goes back after an error that was only recorded. We keep such a result.
        this.state = failState ?? this.state;
        return { node: node as T };
      }
      if (!isLocatedError(error) || error.reasonCode === "LimitExceeded") throw error!;
      this.failureCount++;
      if (this.failureCount > MAX_FAILURES) throw error;
      this.recovery.sawEndlessToken ||= ENDLESS_TOKEN_ERROR.test(error.reasonCode);
      return { error };
    }

    override parseStatementLike(flags: number): Statement {
      const outerIndent = this.statementIndent;
      if (this.hasPrecedingLineBreak()) this.statementIndent = this.state.startLoc.column;
      try {
        const result = this.attempt(() => super.parseStatementLike(flags));
        if ("node" in result) return result.node;
        // At the top level, a `}` closes nothing and is skipped like any other token.
        const atEndOfBlock = this.match(tt.eof) || (this.match(tt.braceR) && !(flags & TOP_LEVEL));
        if (!atEndOfBlock) return this.skipStatement(result.error);

        // The statement is not there at all, as in `try }` or `if (x) }`. An empty node takes its place.
        const { previousEnd } = this;
        if (this.input.endsWith("try", previousEnd)) this.report(previousEnd - "try".length, IncompleteErrors.Mark);
        else this.report(this.tokenOffset, IncompleteErrors.Statement);
        return this.skipWhile(() => false);
      } finally {
        this.statementIndent = outerIndent;
      }
    }

    override parseMaybeAssign(...args: unknown[]): Expression {
      if (!this.maySkipExpression()) return super.parseMaybeAssign(...args);
      const startsStatement = this.tokenOffset === this.session.lastStatementStart;
      const result = this.attempt(() => super.parseMaybeAssign(...args));
      if ("node" in result) return result.node;
      // Skipping nothing at the start of a statement would make an empty statement, and the parser would never advance.
      if (startsStatement && result.error.pos <= this.tokenOffset) throw result.error;
      return this.skipExpression(result.error);
    }

    /** blocks.ts overrides this for the condition of a `break if`. */
    maySkipExpression(): boolean {
      return true;
    }

    // The rest of a template only tokenizes if the substitution ends at its `}`.
    override parseTemplateSubstitution(): Expression {
      const result = this.attempt(() => {
        const node = super.parseTemplateSubstitution();
        return this.match(tt.braceR) ? node : this.unexpected();
      });
      return "node" in result ? result.node : (this.skipPast(result.error, () => true) as unknown as Expression);
    }

    // After an unfinished `const` or `a.`, Babel would take the keyword that starts the next line for the missing name.
    override parseIdentifier(isProperty?: boolean): Identifier {
      const followsDot = this.input[this.previousEnd - 1] === ".";
      // A keyword that starts a line is left alone if it is a property key, as in `{ return: 1 }`.
      const mayBeMissing = followsDot || !isProperty;
      if (mayBeMissing && this.hasPrecedingLineBreak() && this.looksLikeNextStatement()) this.unexpected();
      return super.parseIdentifier(isProperty);
    }

    /**
     * Whether the current token is a keyword that starts a statement, or a `step:` that cannot be an ordinary label or
     * name.
     */
    looksLikeNextStatement(): boolean {
      if (STATEMENT_KEYWORD.test(String(this.state.value))) return true;
      const mayBeLabel =
        this.tokenOffset === this.session.lastStatementStart || this.state.startLoc.column > this.statementIndent;
      return !mayBeLabel && this.atStepMarker();
    }

    /**
     * Skips code that stands where the semicolon should, as in `f() x y`. If that code has a form, the error is thrown.
     */
    override semicolon(allowAsi = true): void {
      // Babel passes `false` where the `;` cannot be left out, as in the head of a `for`.
      if (!allowAsi) return super.semicolon(false);
      const result = this.attempt(() => {
        const hasEnded = this.isLineTerminator();
        if (!hasEnded) this.unexpected();
      });
      if ("node" in result) return;
      // Lowering replaces a whole `continue>` statement, so the skipped code and its error would vanish with it.
      if (this.input.startsWith("continue", this.session.lastStatementStart)) throw result.error;
      const countBefore = this.session.ourSyntaxOffsets.length;
      this.skipStatement(result.error);
      if (this.session.ourSyntaxOffsets.length > countBefore) throw result.error;
    }

    /** Skips at least one token, and at most through the first `;` after the error. */
    skipStatement(error: LocatedError): SkippedCode {
      const hasEnded = (): boolean => this.previousEnd > error.pos && this.input[this.previousEnd - 1] === ";";
      return this.skipPast(error, () => !hasEnded(), this.tokenOffset);
    }

    /** Skips at most up to a `;`, or up to the first `,`, `)` or `]` after the error that is outside all brackets. */
    skipExpression(error: LocatedError): Expression {
      const atItemEnd = (): boolean =>
        this.tokenOffset >= error.pos && (this.match(tt.comma) || this.atClosingBracket());
      const skipped = this.skipPast(error, (depth) => !this.match(tt.semi) && (depth > 0 || !atItemEnd()));
      return skipped as unknown as Expression;
    }

    /**
     * Skips tokens while `shouldSkip` agrees. It also stops at the `}` of the enclosing block, at a line that starts
     * with a form, and, once past the error, at a line that does not continue the statement. The token at
     * `forcedOffset` is skipped in any case.
     */
    skipPast(error: LocatedError, shouldSkip: (depth: number) => boolean, forcedOffset?: number): SkippedCode {
      // Where Babel tries several ways to parse the same code, the recorded error makes it prefer one without an error.
      this.state.errors.push(error);
      const isInBrokenCode = (depth: number): boolean => {
        if (this.match(tt.braceR) || this.atLineWithForm()) return false;
        return this.tokenOffset < error.pos || this.continuesLine(depth);
      };
      const skipped = this.skipWhile(
        (depth) => this.tokenOffset === forcedOffset || (isInBrokenCode(depth) && shouldSkip(depth)),
      );
      skipped.end = this.takeTrailingBlanks();
      if (this.atLineWithForm()) this.recovery.semicolonOffsets.push(skipped.end);
      return skipped;
    }

    /**
     * Extends the previous token over the blanks that end its line, unless it is a `;`, and returns its end. The cursor
     * may be in those blanks, so they must belong to every node that ends there.
     */
    takeTrailingBlanks(): number {
      const { previousEnd } = this;
      const [blanks] = /^[ \t]+(?=[\r\n]|$)/.exec(this.input.slice(previousEnd, this.tokenOffset + 1)) ?? [];
      if (blanks && this.input[previousEnd - 1] !== ";") this.extendPreviousToken(previousEnd + blanks.length);
      return this.previousEnd;
    }

    extendPreviousToken(index: number): void {
      const oldEnd = this.state.lastTokEndLoc;
      // Babel tells a position from a node with `instanceof`, so the new position inherits from the old one.
      const newEnd = Object.create(oldEnd) as Position;
      newEnd.column = oldEnd.column + index - oldEnd.index;
      newEnd.index = index;
      this.state.lastTokEndLoc = newEnd;
    }

    /**
     * Whether the current token seems to continue the statement. It does if it is on the same line as the previous
     * token, is indented further than the statement, or closes one of the `depth` open brackets.
     */
    continuesLine(depth = 0): boolean {
      if (!this.hasPrecedingLineBreak()) return true;
      if (this.atAngleClose()) return false;
      return this.state.startLoc.column > this.statementIndent || (depth > 0 && this.atClosingBracket());
    }

    // The first token of the file starts a line too.
    override hasPrecedingLineBreak(): boolean {
      return this.previousEnd === 0 || super.hasPrecedingLineBreak();
    }

    atClosingBracket(): boolean {
      return this.match(tt.parenR) || this.match(tt.bracketR);
    }

    /** Whether the current token starts a line and may start a form: it is `try`, `break`, `continue` or `step:`. */
    atLineWithForm(): boolean {
      if (!this.hasPrecedingLineBreak() || this.atResult()) return false;
      // A `try` before `)`, `,` or `||` is a half-typed `try.result`, and so a part of an expression.
      if (this.match(tt._try)) return !/[)\],|&?]/.test(this.charAfter(this.state.end));
      return this.match(tt._break) || this.match(tt._continue) || this.atStepMarker();
    }

    /**
     * Skips tokens while `shouldSkip` agrees. Its `depth` is the number of `(` and `[` that are open in the skipped
     * code.
     */
    skipWhile(shouldSkip: (depth: number) => boolean): SkippedCode {
      const node = this.startNode<SkippedCode>();
      const parsedParts: SkippedCode["parsedParts"] = [];
      let depth = 0;
      while (!this.match(tt.eof) && shouldSkip(depth)) {
        if (this.match(tt.parenL) || this.match(tt.bracketL)) depth++;
        else if (this.atClosingBracket()) depth = Math.max(0, depth - 1);
        const part = this.parsePartOfSkippedCode();
        if (part) parsedParts.push(part);
        else this.skipToken();
      }
      const end = this.previousEnd;
      // If nothing was skipped, the node is empty and stands at the end of the previous token.
      const start = Math.min(node.start!, end);
      return Object.assign(node, { type: "SkippedCode" as const, start, end, parsedParts });
    }

    /**
     * Parses what cannot be skipped token by token. Templates, regular expressions and JSX only tokenize when they are
     * parsed, `try.result` is a form, and a block may hold one. Returns `undefined` if none of these parses here.
     */
    parsePartOfSkippedCode(): BlockStatement | Expression | undefined {
      const startsAtom = this.atResult() || /[`/<]/.test(this.input.charAt(this.state.start));
      if (!startsAtom && !this.match(tt.braceL)) return undefined;
      const result = this.attempt(() => (startsAtom ? this.parseExprAtom() : this.parseBlock()));
      return "node" in result ? result.node : undefined;
    }

    skipToken(): void {
      // A `<` may have switched the tokenizer to JSX. To leave JSX, drop the innermost contexts until one is for
      // ordinary code, as the outermost is.
      const { context } = this.state;
      const outsideJsx = context.slice(0, context.lastIndexOf(context[0]) + 1);
      this.state.context = [...outsideJsx];

      // The next token may be malformed, such as a string without its end. Then pass over its first character and
      // retry.
      let end = this.state.pos;
      let result = this.attempt(() => this.next());
      while ("error" in result) {
        end = this.nextTokenStartSince(end) + 1;
        this.state.pos = end;
        result = this.attempt(() => this.next());
      }
      // The characters that were passed over count as a part of the skipped token, if they are on its line.
      if (end > this.previousEnd && !hasLineBreak(this.input.slice(this.previousEnd, end))) {
        this.extendPreviousToken(end);
      }
      if (!this.match(tt.jsxTagStart)) this.state.context = outsideJsx;
    }

    // The end of the file closes every block.
    override match(type: TokenType): boolean {
      return super.match(type) || (type === tt.braceR && super.match(tt.eof));
    }

    // The program consumes the end of the file once. Any further time, a block that was never closed takes it for a
    // `}`.
    override next(): void {
      if (this.match(tt.eof)) {
        this.consumedEofCount++;
        if (this.consumedEofCount > 1) this.recovery.sawUnclosed = true;
      }
      super.next();
    }
  };
}

export type SkippingParser = ReturnType<typeof withSkipping>;
