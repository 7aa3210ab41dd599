import type { Fork, TokenType } from "./babel-internals.ts";
import type { SessionParser } from "./base-parser.ts";
import { Errors } from "./errors.ts";
import { hasLineBreak } from "./lines.ts";
import type { Position } from "./nodes.ts";

/** The `< … >` block that is being parsed. */
interface AngleBlock {
  /** The position of its `<`. */
  opener: Position;
  /**
   * The nesting depth after each bracket consumed in the block. The offsets let us drop the entries that Babel rolls
   * back after a speculative parse.
   */
  depths: { offset: number; depth: number }[];
}

/**
 * Decides which `<` and `>` delimit a block, as in `break if err < try a(); try b() >`. Both stay ordinary tokens, and
 * the parser asks when it meets one. A type such as `Array<T>` consumes its own brackets, so it never asks about them.
 */
export function withAngleBrackets(Base: SessionParser, { tt }: Fork) {
  const openingBrackets = [tt.parenL, tt.bracketL, tt.braceL, tt.braceBarL];
  const closingBrackets = [tt.parenR, tt.bracketR, tt.braceR, tt.braceBarR];

  return class extends Base {
    angleBlock: AngleBlock | null = null;
    /**
     * Not `null` while a `break if` condition is parsed. `lastLessThan` is its latest `<` operator, for an error hint.
     */
    condition: { lastLessThan?: Position } | null = null;

    /**
     * Whether the current token is a `<` that ends a condition and opens its block, because a mark comes next. The `<`
     * in `a < try.result` is an operator.
     */
    atAngleOpen(): boolean {
      if (this.condition === null || !this.match(tt.lt)) return false;
      const next = this.peek();
      return next?.type === tt._try && !this.dotFollows(next.end);
    }

    atAngleClose(): boolean {
      if (this.angleBlock === null || !this.match(tt.gt)) return false;
      return this.closesAngleBlock(this.offsetToSourcePos(this.state.lastTokEndLoc.index), this.state.start);
    }

    /**
     * Whether the character at `offset` is the `>` that closes the block, and not an operator. Such a `>` is outside
     * all brackets, has no operand after it on its line, and stands where a statement may end.
     *
     * `previousEnd` is the end of the token before `offset`. We have a line number only for the current token, so
     * `offset` must either be on that token's line or be the first token of a line.
     */
    closesAngleBlock(previousEnd: number, offset: number): boolean {
      const block = this.angleBlock;
      if (block === null || this.input[offset] !== ">" || this.bracketDepth(block) > 0) return false;

      const end = offset + 1;
      const mayEndStatement =
        this.terminatorFollows(end) || this.lineEndsAfter(end) || this.handlerStartsAt(this.nextTokenStartSince(end));
      if (!mayEndStatement) return false;

      const isOnOpeningLine = this.state.startLoc.line === block.opener.line;
      const followsTerminator = ";}".includes(this.input.charAt(previousEnd - 1));
      return isOnOpeningLine || followsTerminator || hasLineBreak(this.input.slice(previousEnd, offset));
    }

    /** Parses from the `<` through the `>`, and calls `parseItem` for each statement or step marker between them. */
    parseAngleBlock(parseItem: () => void): void {
      const outer = this.angleBlock;
      const opener = this.state.startLoc;
      this.angleBlock = { opener, depths: [] };
      try {
        this.next();
        while (!this.atAngleClose()) {
          if (this.match(tt.eof) || this.match(tt.braceR) || this.match(tt.gt)) {
            this.fail(opener.index, Errors.UnclosedAngleBlock);
          }
          parseItem();
        }
      } finally {
        this.angleBlock = outer;
      }
      this.next();
    }

    /** Returns how many brackets are open at the current token. First it drops the entries that were rolled back. */
    bracketDepth({ depths }: AngleBlock): number {
      while (depths.length > 0 && depths.at(-1)!.offset >= this.state.start) depths.pop();
      return depths.at(-1)?.depth ?? 0;
    }

    /** Returns 1 if the current token opens a bracket, -1 if it closes one, and 0 otherwise. */
    depthChange(): number {
      const { type, start } = this.state;
      // The tokens of `a${x}b${y}c` are: "`a${", which opens; "}b${", which closes and opens; and "}c`", which closes.
      if (type === tt.templateNonTail) return this.input[start] === "`" ? 1 : 0;
      if (type === tt.templateTail) return this.input[start] === "`" ? 0 : -1;
      if (openingBrackets.includes(type)) return 1;
      return closingBrackets.includes(type) ? -1 : 0;
    }

    override next(): void {
      const block = this.angleBlock;
      if (block !== null) {
        const depth = this.bracketDepth(block);
        const change = this.depthChange();
        if (change !== 0) block.depths.push({ offset: this.state.start, depth: depth + change });
      }
      super.next();
    }

    // A `<` or `>` that delimits a block is no operator, so the expression before it ends there.
    override isBinaryOperator(type: TokenType): boolean {
      if (type === tt.lt && this.condition !== null) {
        if (this.atAngleOpen()) return false;
        this.condition.lastLessThan = this.state.startLoc;
      } else if (type === tt.gt && this.angleBlock !== null) {
        if (this.atAngleClose()) return false;
        // This `>` has no right operand, so it was meant to close the block, but it stands where it cannot.
        if (this.terminatorFollows(this.state.end) && this.bracketDepth(this.angleBlock) === 0) {
          this.fail(this.angleBlock.opener.index, Errors.UnclosedAngleBlock);
        }
      }
      return super.isBinaryOperator(type);
    }

    // Our `<` and `>` count as line breaks, so that they end a statement, a bare `yield` or the name of a type.
    override hasPrecedingLineBreak(): boolean {
      return super.hasPrecedingLineBreak() || this.atAngleClose() || this.atAngleOpen();
    }
  };
}

export type AngleParser = ReturnType<typeof withAngleBrackets>;
